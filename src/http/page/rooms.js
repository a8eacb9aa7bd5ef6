// The rooms of a center.

import { get, query } from "./api.js";
import { h } from "./dom.js";
import { filePicker } from "./forms.js";
import { fullness } from "./shifts.js";
import { card, downloads, figure, LIST_FORMATS, long, note, text } from "./widgets.js";

export const roomFields = () =>
  h(
    "details",
    h("summary", "Rooms, and seats for some only"),
    h(
      "div.stack",
      note(
        "Give the centers a row for each room, with a column “Room”, or list the rooms in a file of their own. ",
        "A column “Only For” keeps a center or a room for some, such as Women. ",
        "The students then need a column “Gender” or “Tags”.",
      ),
      h("div.drops", filePicker("rooms", "Rooms", "Optional: center code, room, seats")),
    ),
  );

/** None for a center that has no rooms. */
export async function roomsOf({ overview, path, signal }, center) {
  if (!overview.rooms) return [];
  return (await get(`${path}/rooms?${query({ center })}`, signal)).rooms;
}

/** Its first entry has the value "". */
export function roomSelect(rooms, { chosen, ...attributes } = {}) {
  const option = ({ room }) => h("option", { value: room, selected: room === chosen }, room);
  return h("select", attributes, h("option", { value: "" }, "All rooms"), rooms.map(option));
}

/** A center's rooms in one shift, or else in all. `link` gives the address of a room's roll. */
export function roomsCard({ overview, path }, rooms, shift, link) {
  if (rooms.length === 0) return null;
  const figures = (room) => (shift ? room.shifts.find((row) => row.shift === shift) : room);
  const use = (room) =>
    figures(room).allotted === 0 && figures(room).capacity > 0 ? h("span.note", "Not needed") : fullness(figures(room));
  const names = (title, key) => rooms.some((room) => room[key]) && text(title, (room) => room[key]?.join(", "));
  const columns = [
    text("Room", (room) => h("a", { href: link(room.room) }, room.room)),
    names("Only for", "only_for"),
    names("Facilities", "facilities"),
    text("How full", use),
    figure("Seats taken", (room) => figures(room).allotted),
    figure("Seats", (room) => figures(room).capacity),
  ];
  return card(
    shift ? `Rooms in ${shift}` : "Rooms",
    overview.shifts && !shift && note("All shifts count together."),
    long("Rooms of the center", columns.filter(Boolean), rooms, "", 20),
    downloads(`${path}/rooms?${query({ center: rooms[0].center })}&`, LIST_FORMATS, "Download the rooms"),
  );
}

/** A table's column for the room of a seated student's row, or for the rooms of their sittings. */
export function roomColumn({ rooms }) {
  const inRooms = (row) => [...new Set((row.sittings ?? [row]).map((it) => it.room).filter(Boolean))].join(", ");
  return rooms && text("Room", inRooms);
}
