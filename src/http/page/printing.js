// The papers of exam day, for a center, a city or the whole zone.

import { download, openToPrint, query } from "./api.js";
import { fill, h } from "./dom.js";
import { roomSelect, roomsOf } from "./rooms.js";
import { shiftSelect, taken } from "./shifts.js";
import { action, card, downloads, LIST_FORMATS, note, problem } from "./widgets.js";

// A browser takes minutes to lay out more rows than this, so a longer paper is saved and not opened.
const MAX_SEATS_IN_A_TAB = 10_000;
const NO_SEAT_NUMBERS = "This job has no seat numbers. To get them, tick “Number the seats” when you allot the seats.";

function seatsOf(overview, { center, city, shift }) {
  let seats = 0;
  for (const row of overview.centers) {
    const isChosen = (!center || row.center === center) && (!city || row.city === city);
    if (isChosen) seats += shift ? row.shifts.find((it) => it.shift === shift).allotted : taken(row);
  }
  return seats;
}

/** `scope` may name a `center` and its `room` or a `city`, a `shift`, and the column that holds the `name`. */
export function sheetButtons({ overview, path }, scope) {
  const deliver = !scope.room && seatsOf(overview, scope) > MAX_SEATS_IN_A_TAB ? download : openToPrint;
  const button = (label, paper) => action(label, () => deliver(`${path}/print/${paper}?${query(scope)}`));
  return h(
    "div.row.actions",
    { role: "group", "aria-label": "Print" },
    h("span.note", "Print"),
    button("Attendance sheet", "attendance"),
    button("Door list", "door-list"),
  );
}

const cardDownloads = (path, filter, title) =>
  downloads(`${path}/print/admit-cards?${query(filter)}&`, LIST_FORMATS, title);

export const reissueDownloads = (path, place) =>
  cardDownloads(path, { ...place, reissue: true }, "Cards to reissue");

function papers(context, place, { shift, name }) {
  const { job, overview, path } = context;
  const inAllShifts = overview.shifts && " It covers all shifts.";
  const followsAnother = Boolean(job.parent) || Boolean(job.publication?.replaces);
  const saveAll = (more) => () => download(`${path}/print/all?${query({ ...place, name, ...more })}`);
  return [
    card(
      "For the hall",
      note(
        "The attendance sheet has a space for each student to sign. The door list names nobody.",
        overview.rooms && " Each room has an attendance sheet of its own.",
      ),
      !overview.shifts && !overview.rooms && note(NO_SEAT_NUMBERS),
      sheetButtons(context, { ...place, shift, name }),
    ),
    card(
      "Admit cards",
      note("A list with a row for each card, ready for a mail merge.", inAllShifts),
      cardDownloads(path, place, "All cards"),
      followsAnother && reissueDownloads(path, place),
    ),
    card(
      "Everything at once",
      note("One file with each center's attendance sheet, door list and admit cards.", inAllShifts),
      h(
        "div.row",
        action("Download the ZIP", saveAll()),
        followsAnother && action("Only what has changed", saveAll({ reissue: true })),
      ),
    ),
  ];
}

/** Nothing where no column is kept. The empty value leaves the choice to the service. */
function nameSelect({ kept_columns: kept, name_columns: found }) {
  if (!kept) return null;
  const others = kept.filter((header) => found?.length !== 1 || header !== found[0]);
  return h(
    "select",
    h("option", { value: "" }, found?.join(" and ") ?? "None"),
    others.map((header) => h("option", { value: header }, header)),
  );
}

/** Each option's value is a place, as JSON. */
function placeSelect({ cities, centers }) {
  const option = (place, ...words) => h("option", { value: JSON.stringify(place) }, words.filter(Boolean).join(" · "));
  const inUse = (rows) => rows.filter((row) => row.allotted > 0);
  const cityNames = inUse(cities).map((row) => row.city).sort();
  return h(
    "select",
    option({}, "All centers"),
    h("optgroup", { label: "One city" }, cityNames.map((city) => option({ city }, city))),
    h(
      "optgroup",
      { label: "One center" },
      inUse(centers).map(({ center, name, city }) => option({ center }, center, name, city)),
    ),
  );
}

export function printView(context) {
  const { overview } = context;
  const places = placeSelect(overview);
  const shifts = overview.shifts && shiftSelect(overview);
  const shown = h("div.stack");
  const names = nameSelect(overview);
  const roomField = h("label.field", { hidden: true });
  const chosen = () => ({ shift: shifts?.value, name: names?.value });
  const place = () => ({ ...JSON.parse(places.value), room: roomField.control?.value });
  const show = () => fill(shown, papers(context, place(), chosen()));
  async function offerRooms() {
    fill(roomField).hidden = true;
    const { center } = place();
    const rooms = center ? await roomsOf(context, center) : [];
    if (rooms.length > 0 && center === place().center) fill(roomField, "Room", roomSelect(rooms)).hidden = false;
  }
  places.addEventListener("change", () => offerRooms().catch((error) => fill(shown, problem(error))));
  const lacksNames = !names &&
    note("This job kept no names. For papers that have them, tick Keep under “Columns” when you allot the seats.");
  const choices = h(
    "div.row",
    { onchange: show },
    h("label.field", "Papers for", places),
    roomField,
    shifts && h("label.field", "Shift", shifts),
    names && h("label.field", "Names from the column", names),
  );
  return [card("Papers to print", choices, lacksNames), show()];
}
