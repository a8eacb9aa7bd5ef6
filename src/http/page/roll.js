// The roll of one center or city, in all shifts or in one.

import { query, url } from "./api.js";
import { go, h, ordinal } from "./dom.js";
import { centerLink, roomInWords, studentColumns } from "./names.js";
import { sheetButtons } from "./printing.js";
import { roomSelect } from "./rooms.js";
import { shiftSelect } from "./shifts.js";
import { card, downloads, LIST_FORMATS, paged, text } from "./widgets.js";

const TABS = { center: "centers", city: "cities", region: "regions" };
// A center's roll is shown whole, so that printing the view leaves nobody out. This is the most that a page can have.
const WHOLE_ROLL = 10_000;

export function rollAddress(address, kind, name, shift, room) {
  const place = address + url`/${TABS[kind]}/${name}`;
  if (room) return place + url`/${shift ?? ""}/${room}`;
  return shift ? place + url`/${shift}` : place;
}

export function theirChoice(seat) {
  if (seat.pinned) return "Placed by the board";
  return seat.preference ? ordinal(seat.preference) : "Not on their list";
}

/** `kind` is "center", "city" or "region". A center's roll may be that of one `room` among its `rooms`. */
export async function roll(context, kind, name, shift, { rooms = [], room } = {}) {
  const { overview, path, address, signal, centerNames } = context;
  const { shifts, papers } = overview;
  const scope = { [kind]: name, shift, room };
  // With no shifts, the room and the seat are on the row itself.
  const sitting = (seat) => seat.sitting ?? seat;
  const hasRooms = kind !== "center" ? overview.rooms : rooms.length > 0;
  const columns = [
    shifts && !shift && text("Shift", (seat) => seat.sitting.shift),
    hasRooms && !room && text("Room", (seat) => sitting(seat).room),
    (shifts || overview.rooms) && text("Seat", (seat) => String(sitting(seat).seat)),
    ...studentColumns(context),
    kind === "region" && text("City", (seat) => seat.city),
    kind !== "center" && text("Center", (seat) => centerLink(address, seat.center, centerNames.get(seat.center))),
    shifts && papers && text("Paper", (seat) => seat.sitting.paper),
    text("Their choice", theirChoice),
  ].filter(Boolean);
  const toShift = (event) => go(rollAddress(address, kind, name, event.target.value, room));
  const toRoom = (event) => go(rollAddress(address, kind, name, shift, event.target.value));
  const selects = [
    shifts && h("label.inline", "Shift", shiftSelect(overview, { chosen: shift, name: "shift", onchange: toShift })),
    rooms.length > 0 && h("label.inline", "Room", roomSelect(rooms, { chosen: room, name: "room", onchange: toRoom })),
  ].filter(Boolean);
  const none = shift ? "Nobody sits here in this shift." : "Nobody sits here.";
  const firstRows = kind === "center" ? WHOLE_ROLL : undefined;
  // The rows come first, since the service refuses a shift or a room that the job does not have.
  const rows = await paged("Roll", columns, `${path}/roll?${query(scope)}`, none, signal, firstRows);
  const subject = [room && roomInWords(room), shift].filter(Boolean).join(" in ");
  return card(
    subject ? `Roll of ${subject}` : "Roll",
    selects.length > 0 && h("div.row", selects),
    h("div.row.ends", sheetButtons(context, scope), downloads(`${path}/result?${query(scope)}&`, LIST_FORMATS)),
    rows,
  );
}
