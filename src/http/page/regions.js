// The regions that a zone's cities belong to.

import { h } from "./dom.js";

export const regionTitle = ({ region, name }) => [region, name].filter(Boolean).join(" · ");

/** A test for the row of a city or a center. With no `region`, all pass it. */
export function isInRegion({ cities }, region) {
  const own = new Set(cities.filter((row) => row.region === region).map((row) => row.city));
  return (row) => !region || own.has(row.city);
}

/** Its first entry has the value "". */
export function regionSelect({ regions }) {
  const option = (row) => h("option", { value: row.region }, regionTitle(row));
  return h("select", h("option", { value: "" }, "All regions"), regions.map(option));
}
