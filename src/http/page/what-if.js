// What more seats would gain, and the centers that can be released.

import { get, url } from "./api.js";
import { counted, fill, h } from "./dom.js";
import { centerLink, link } from "./names.js";
import { action, card, figure, long, note, text } from "./widgets.js";

const ROWS = 10;

function gains({ overview, address }, { seats, full_cities: cities }) {
  const isNearest = overview.options.on_shortage === "nearest_city";
  const columns = [
    text("City", (row) => link(address, "cities", row.city)),
    figure(isNearest ? "More seated on their list" : "More seated", (row) => row.seated),
    figure("More first choices", (row) => row.first_choices),
  ];
  return [
    cities.length > 0 && note(
      `Each row adds ${counted(seats, "seat")} to that city alone`,
      overview.shifts ? ", in each shift of a new center that suits everyone. " : ". ",
      "Its gain keeps every rule and gives nobody a worse city. Solving again may do better.",
      overview.summary.kept > 0 && " Students who kept their seats do not move.",
    ),
    long("Gains by city", columns, cities, "No city lacks room for a student who is free to move.", ROWS),
  ];
}

function unused({ address, centerNames }, { unused_centers: centers }) {
  const columns = [
    text("Center", (row) => centerLink(address, row.center, centerNames.get(row.center))),
    text("City", (row) => row.city),
    figure("Seats", (row) => row.capacity),
  ];
  const seats = centers.reduce((sum, center) => sum + center.capacity, 0);
  return [
    centers.length > 0 && note(
      `${counted(centers.length, "unused center")} with ${counted(seats, "seat")} can be released, and nobody moves.`,
    ),
    long("Centers to release", columns, centers, "No center can be released without moving someone.", ROWS),
  ];
}

/** A large zone takes seconds, so the service is asked only on a press. */
export function whatIf(context) {
  const seats = h("input", { type: "number", min: 1, max: 10_000, value: 100, required: true });
  const shown = h("div.stack", { "aria-live": "polite" });
  const ask = action("Show the gains", async () => {
    if (!seats.reportValidity()) return;
    const answer = await get(context.path + url`/what-if?seats=${seats.valueAsNumber}`, context.signal);
    fill(shown, gains(context, answer), unused(context, answer));
  });
  const onkeydown = (event) => event.key === "Enter" && ask.click();
  return card(
    "What more seats would gain",
    h("div.row", h("label.inline", { onkeydown }, "Seats to add to a full city", seats), ask),
    shown,
  );
}
