// How jobs, centers and students are named and linked, wherever they appear.

import { url } from "./api.js";
import { h } from "./dom.js";
import { text } from "./widgets.js";

/** The end of an id, which a job's files have in their names too. Its start is only a time. */
export const shortId = (id) => id.slice(-8);
export const jobAddress = (id) => url`#/jobs/${id}`;
export const jobLink = (id) => h("a", { href: jobAddress(id) }, `job ${shortId(id)}`);
export const namedJobLink = ({ id, name }) =>
  name ? [h("a", { href: jobAddress(id) }, isolated(name)), h("span.note", ` ${shortId(id)}`)] : jobLink(id);
export const zoneAddress = (zone) => url`#/zones/${zone}`;

/** A link to one city, center or student of the job at `address`. */
export const link = (address, tab, name) => h("a", { href: address + url`/${tab}/${name}` }, name);

/** Text that keeps its own direction, so that a name in Urdu does not reorder what stands beside it. */
export const isolated = (words) => h("bdi", words);

export const centerLink = (address, id, name) => [
  link(address, "centers", id),
  name && h("span.note", " ", isolated(name)),
];

/** "room 12", but "Lab 2" as it is. */
export const roomInWords = (id) => (/room|hall|\blab/i.test(id) ? id : `room ${id}`);

/** A table's column for each of the board's own that the job kept. */
export function keptColumns(overview) {
  const cell = ({ columns = {} }, header) => Object.hasOwn(columns, header) && isolated(columns[header]);
  return (overview.kept_columns ?? []).map((header) => text(header, (row) => cell(row, header)));
}

/** A row's roll number, and what the board kept beside it. */
export const studentColumns = ({ overview, address }) => [
  text("Student", (row) => link(address, "students", row.student)),
  ...keptColumns(overview),
];
