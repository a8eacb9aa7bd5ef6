// The roll of one center or city, in all shifts or in one.

import { query, url } from "./api.js";
import { go, h, ordinal } from "./dom.js";
import { centerLink, studentColumns } from "./names.js";
import { sheetButtons } from "./printing.js";
import { shiftSelect } from "./shifts.js";
import { card, downloads, LIST_FORMATS, paged, text } from "./widgets.js";

const TABS = { center: "centers", city: "cities" };
// A center's roll is shown whole, so that printing the view leaves nobody out. This is the most that a page can have.
const WHOLE_ROLL = 10_000;

export const rollAddress = (address, kind, name, shift) =>
  address + url`/${TABS[kind]}/${name}` + (shift ? url`/${shift}` : "");

export function theirChoice(seat) {
  if (seat.pinned) return "Placed by the board";
  return seat.preference ? ordinal(seat.preference) : "Not on their list";
}

/** `kind` is "center" or "city". */
export async function roll(context, kind, name, shift) {
  const { overview, path, address, signal, centerNames } = context;
  const { shifts, papers } = overview;
  const scope = { [kind]: name, shift };
  const columns = [
    shifts && !shift && text("Shift", (seat) => seat.sitting.shift),
    shifts && text("Seat", (seat) => String(seat.sitting.seat)),
    ...studentColumns(context),
    kind === "city" && text("Center", (seat) => centerLink(address, seat.center, centerNames.get(seat.center))),
    shifts && papers && text("Paper", (seat) => seat.sitting.paper),
    text("Their choice", theirChoice),
  ].filter(Boolean);
  const onchange = (event) => go(rollAddress(address, kind, name, event.target.value));
  const select = shifts && shiftSelect(overview, { chosen: shift, name: "shift", onchange });
  const none = shift ? "Nobody sits here in this shift." : "Nobody sits here.";
  const firstRows = kind === "center" ? WHOLE_ROLL : undefined;
  // The rows come first, since the service refuses a shift that the job does not have.
  const rows = await paged("Roll", columns, `${path}/roll?${query(scope)}`, none, signal, firstRows);
  return card(
    shift ? `Roll of ${shift}` : "Roll",
    select && h("label.inline", "Shift", select),
    h("div.row.ends", sheetButtons(context, scope), downloads(`${path}/result?${query(scope)}&`, LIST_FORMATS)),
    rows,
  );
}
