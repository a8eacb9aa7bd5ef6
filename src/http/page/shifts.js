// What only a whole exam has: shifts, papers and needs.

import { counted, h, number } from "./dom.js";
import { roomInWords } from "./names.js";
import { card, figure, long, meter, note, table, text } from "./widgets.js";

/** A student takes a seat for each paper. With no shifts, seats and students are the same count. */
export const taken = (place) => place.seats_taken ?? place.allotted;
export const wanted = (city) => city.first_choice_seats ?? city.first_choice;

export const fullness = (place) =>
  place.capacity ? meter(taken(place), place.capacity) : h("span.note", "No seats");

const nameOf = (overview, id) => overview.shifts.find((row) => row.shift === id)?.name;

/** A choice of one shift. Its first entry, `blank`, has the value "". */
export function shiftSelect(overview, { chosen, blank = "All shifts", ...attributes } = {}) {
  const option = ({ shift, name }) =>
    h("option", { value: shift, selected: shift === chosen }, shift, name && `: ${name}`);
  return h("select", attributes, h("option", { value: "" }, blank), overview.shifts.map(option));
}

/** The shifts of the zone, a city or a center. `link` gives the address of a shift's roll. */
export function shiftTable(overview, rows, link) {
  const title = ({ shift }) => [
    link ? h("a", { href: link(shift) }, shift) : shift,
    nameOf(overview, shift) && h("span.note", ` ${nameOf(overview, shift)}`),
  ];
  const columns = [
    text("Shift", title),
    text("How full", fullness),
    figure("Students", (row) => row.allotted),
    figure("Seats", (row) => row.capacity),
  ];
  if (!link) columns.push(figure("Centers used", (row) => row.centers_used));
  return table("Shifts", columns, rows);
}

/** "Maths, FN, room G1, seat 17" */
export const sittingInWords = ({ paper, shift, room, seat }) =>
  [paper, shift, room && roomInWords(room), seat && `seat ${seat}`].filter(Boolean).join(", ");

function papersTable({ papers, shifts }) {
  const columns = [
    text("Paper", (row) => row.paper),
    shifts && text("Held in", (row) => row.shifts.join(", ")),
    figure("Students", (row) => row.students),
    figure("No seat", (row) => row.unallotted),
  ];
  return long("Papers", columns.filter(Boolean), papers, "", 12);
}

function needsTable({ facilities, rooms }) {
  const columns = [
    text("Facility", (row) => row.facility),
    figure("Centers that have it", (row) => row.centers_offered),
    rooms && figure("Rooms", (row) => row.rooms_offered),
    figure("Students who need it", (row) => row.students),
    figure("No seat", (row) => row.unallotted),
  ];
  return long("Needs", columns.filter(Boolean), facilities, "", 12);
}

function tagsCard({ tags = [], rooms }) {
  const askedFor = tags.filter((row) => row.centers_only_for || row.rooms_only_for);
  const columns = [
    text("Tag", (row) => row.tag),
    figure("Centers only for it", (row) => row.centers_only_for),
    rooms && figure("Rooms only for it", (row) => row.rooms_only_for),
    figure("Students", (row) => row.students),
    figure("No seat", (row) => row.unallotted),
  ];
  return askedFor.length > 0 && card("Seats for some only", long("Tags", columns.filter(Boolean), askedFor, "", 12));
}

function spreadTable(spread, name) {
  const classColumn = (band, at) =>
    figure(
      band.last_class ? `Classes ${band.class}–${band.last_class}` : `Class ${band.class}`,
      (row) => row.classes[at].students,
    );
  const [first] = spread.shifts;
  const columns = [
    text("Shift", (row) => row.shift),
    figure("Students", (row) => row.students),
    first.classes.map(classColumn),
  ];
  const shares = {
    shift: h("span.note", "Share"),
    students: first.share,
    classes: first.classes.map((band) => ({ students: band.share })),
  };
  return table(`Shifts of ${name}`, columns.flat(), [...spread.shifts, shares]);
}

function evenShifts(spreads) {
  const one = (spread) => {
    const name = spread.paper ?? "The exam";
    const departures = `: ${counted(spread.students, "student")}. ` +
      `Largest departure: ${number(spread.largest_departure)}. ` +
      `Of one class: ${number(spread.largest_class_departure)}.`;
    return h(
      "details",
      { open: spreads.length === 1 },
      h("summary", h("strong", name), departures),
      spreadTable(spread, name),
    );
  };
  return card(
    "Even shifts",
    note(
      "A paper that is held in several shifts needs a like crowd in each. ",
      "A shift's share is an equal part of the paper's students. ",
      "A departure is how far a count lies from its share, in students.",
    ),
    spreads.map(one),
  );
}

/** Nothing for a single sitting. */
export function examCards({ overview, address }) {
  const { shifts, papers, facilities, even_shifts: spreads } = overview;
  const shiftsCard = shifts && card(
    "Shifts",
    note(
      "A student takes one seat for each paper. For the roll of a shift, ",
      h("a", { href: `${address}/centers` }, "open a center"),
      ".",
    ),
    shiftTable(overview, shifts),
  );
  const pair = [
    papers && card("Papers", papersTable(overview)),
    facilities && card("Needs", needsTable(overview)),
  ];
  return [
    shiftsCard,
    pair.some(Boolean) && h("div.columns", pair),
    tagsCard(overview),
    spreads && evenShifts(spreads),
  ];
}
