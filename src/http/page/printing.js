// The papers for students and halls: of a center, a city, a region or the whole zone.

import { download, openToPrint, query } from "./api.js";
import { fill, h } from "./dom.js";
import { isInRegion, regionTitle } from "./regions.js";
import { roomSelect, roomsOf } from "./rooms.js";
import { shiftSelect, taken } from "./shifts.js";
import { areOnlyCitiesOut, keptOnlyCities } from "./stages.js";
import { action, card, downloads, LIST_FORMATS, note, problem } from "./widgets.js";

// A browser takes minutes to lay out more rows than this, so a longer paper is saved and not opened.
const MAX_SEATS_IN_A_TAB = 10_000;
// Likewise, for papers that take a page for each student.
const MAX_PAGES_IN_A_TAB = 500;
const NO_SEAT_NUMBERS = "This job has no seat numbers. To get them, tick “Number the seats” when you allot the seats.";

function seatsOf(overview, { center, city, region, shift }) {
  let seats = 0;
  for (const row of overview.centers.filter(isInRegion(overview, region))) {
    const isChosen = (!center || row.center === center) && (!city || row.city === city);
    if (isChosen) seats += shift ? row.shifts.find((it) => it.shift === shift).allotted : taken(row);
  }
  return seats;
}

/** `scope` may name a `center` and its `room`, a `city` or a `region`, a `shift`, and the column that holds the `name`. */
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

/** Opens the pages of a few students, and saves those of many. `scope` may also name one `student`, or be a `reissue`. */
function pagesButton({ overview, path }, label, paper, scope, kind) {
  const isFew = scope.student || scope.room || seatsOf(overview, scope) <= MAX_PAGES_IN_A_TAB;
  const deliver = isFew ? openToPrint : download;
  return action(label, () => deliver(`${path}/print/${paper}?${query({ ...scope, format: "html" })}`), kind);
}

/** Only the paper that the student may have at this stage. */
export function studentPaperButton(context, student) {
  if (areOnlyCitiesOut(context)) return pagesButton(context, "Print the city slip", "city-slips", { student });
  return pagesButton(context, "Print the admit card", "admit-cards", { student });
}

const slipsToReissue = (context, scope) => pagesButton(context, "City slips to reissue", "city-slips", { ...scope, reissue: true });
export const reissueSlips = (context) => h("div.row.actions", slipsToReissue(context));

const cardDownloads = (path, filter, title) =>
  downloads(`${path}/print/admit-cards?${query(filter)}&`, LIST_FORMATS, title);

export const reissueDownloads = (path, place) =>
  cardDownloads(path, { ...place, reissue: true }, "Cards to reissue");

function papers(context, place, { shift, name }) {
  const { job, overview, path } = context;
  const inAllShifts = overview.shifts && " It covers all shifts.";
  const followsAnother = Boolean(job.parent) || Boolean(job.publication?.replaces);
  // Where it replaces only city slips, every admit card is new.
  const replacesCards = followsAnother && !keptOnlyCities(context);
  const isEarly = areOnlyCitiesOut(context);
  const scope = { ...place, shift, name };
  const manyPages = seatsOf(overview, scope) > MAX_PAGES_IN_A_TAB && " So many pages are saved as a file, which you open to print.";
  const saveAll = (more) => () => download(`${path}/print/all?${query({ ...place, name, ...more })}`);
  return [
    card(
      "City slips",
      note("A page for each student, with the city and the shifts, and nothing of the center.", manyPages),
      h(
        "div.row",
        pagesButton(context, "Print the city slips", "city-slips", scope, isEarly ? ".primary" : ""),
        followsAnother && !replacesCards && slipsToReissue(context, scope),
      ),
    ),
    isEarly && h("p.alert", "Only the cities are published. The papers below name the centers, which can still change, so they are marked as provisional."),
    card(
      "Admit cards",
      note("A page for each student, with the center and the seat.", manyPages),
      h(
        "div.row",
        pagesButton(context, "Print the admit cards", "admit-cards", scope, isEarly ? "" : ".primary"),
        replacesCards && pagesButton(context, "Print only the new ones", "admit-cards", { ...scope, reissue: true }),
      ),
      note("Or take a list with a row for each card, for a mail merge.", inAllShifts),
      cardDownloads(path, place, "All cards"),
      replacesCards && reissueDownloads(path, place),
    ),
    card(
      "For the hall",
      note(
        "The attendance sheet has a space for each student to sign. The door list names nobody.",
        overview.rooms && " Each room has an attendance sheet of its own.",
      ),
      !overview.shifts && !overview.rooms && note(NO_SEAT_NUMBERS),
      sheetButtons(context, scope),
    ),
    card(
      "Everything at once",
      note("One file with each center's attendance sheet, door list and list of admit cards.", inAllShifts),
      h(
        "div.row",
        action("Download the ZIP", saveAll()),
        replacesCards && action("Only what has changed", saveAll({ reissue: true })),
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
function placeSelect({ regions, cities, centers }) {
  const option = (place, ...words) => h("option", { value: JSON.stringify(place) }, words.filter(Boolean).join(" · "));
  const inUse = (rows) => rows.filter((row) => row.allotted > 0);
  const cityNames = inUse(cities).map((row) => row.city).sort();
  return h(
    "select",
    option({}, "All centers"),
    regions && h("optgroup", { label: "One region" }, inUse(regions).map((row) => option({ region: row.region }, regionTitle(row)))),
    h("optgroup", { label: "One city" }, cityNames.map((city) => option({ city }, city))),
    h(
      "optgroup",
      { label: "One center" },
      inUse(centers).map(({ center, name, city }) => option({ center }, center, name, city)),
    ),
  );
}

function letterheadCard({ overview: { title, instructions }, address, canWrite }) {
  const isBlank = !title && !instructions;
  const change = h("a", { href: `${address}/revise//title` }, isBlank ? "Add them in a revision" : "Change them in a revision");
  return (canWrite || !isBlank) && card(
    "Title and instructions",
    title && h("p", h("strong", title)),
    instructions && h("ul.changes", instructions.split("\n").map((line) => h("li", line))),
    note(isBlank ? "This job has none for its papers. " : "Every paper shows these. ", canWrite && change),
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
  return [card("Papers to print", choices, lacksNames), show(), letterheadCard(context)];
}
