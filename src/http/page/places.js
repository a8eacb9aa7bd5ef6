// Every region, city and center, and one of them with its roll.

import { counted, h, number, ordinal } from "./dom.js";
import { isolated, link } from "./names.js";
import { isInRegion, regionSelect, regionTitle } from "./regions.js";
import { roll, rollAddress } from "./roll.js";
import { roomsCard, roomsOf } from "./rooms.js";
import { fullness, shiftSelect, shiftTable, taken, wanted } from "./shifts.js";
import { card, figure, long, note, searchable, table, text } from "./widgets.js";

const isSpare = (center) => center.allotted === 0 && center.capacity > 0;

/** A center's or a city's figures in one shift, or else in all. */
const inShift = (place, shift) => (shift ? place.shifts.find((row) => row.shift === shift) : place);

/** A column for the seats that are held back, if any of `places` has some. They are counted over all shifts. */
const heldBack = (places) =>
  places.some((place) => place.held_back) && figure("Held back", (place) => place.held_back ?? 0);

const heldBackInWords = (place) =>
  place.held_back > 0 && ` ${counted(place.held_back, "more seat is", "more seats are")} held back.`;

/** The control that narrows a list to one shift, and what it is set to. */
function shiftFilter(overview) {
  const select = overview.shifts && shiftSelect(overview);
  return { control: select && h("label.inline", "Shift", select), chosen: () => select?.value };
}

/** Likewise for one region. `keeps` gives those cities or centers that are in it. */
function regionFilter(overview) {
  const select = overview.regions?.length > 1 && regionSelect(overview);
  return { control: select && h("label.inline", "Region", select), keeps: (rows) => rows.filter(isInRegion(overview, select.value)) };
}

/** Each row leads to the roll of its shift. */
const shiftsOf = ({ overview, address }, kind, place) =>
  place.shifts &&
  shiftTable(overview, place.shifts, (shift) => rollAddress(address, kind, place[kind], shift));

function centerColumns({ overview, address }, shift) {
  const title = (center) => [
    h("a", { href: rollAddress(address, "center", center.center, shift) }, center.center),
    center.name && h("span.note", ` ${center.name}`),
  ];
  const use = (center) =>
    isSpare(center) ? h("span.status", "Can be released") : fullness(inShift(center, shift));
  return [
    text("Center", title),
    text("City", (center) => link(address, "cities", center.city)),
    text("How full", use),
    figure("Seated", (center) => inShift(center, shift).allotted),
    overview.shifts && !shift && figure("Seats taken", taken),
    figure("Seats", (center) => inShift(center, shift).capacity),
    !shift && heldBack(overview.centers),
    overview.rooms && !shift &&
    figure("Rooms used", (center) => (center.rooms_offered ? `${center.rooms_used} of ${center.rooms_offered}` : "–")),
    figure("Rating", (center) => center.rating),
  ].filter(Boolean);
}

async function centerView(context, id, shift, room) {
  const center = context.overview.centers.find((row) => row.center === id);
  if (!center) throw new Error(`This job has no center ${id}.`);
  const title = [/^\d/.test(id) ? `Center ${id}` : id, center.name].filter(Boolean).join(" · ");
  const words = [
    link(context.address, "cities", center.city),
    `: ${number(taken(center))} of ${counted(center.capacity, "seat")} taken`,
    center.shifts && ` over all shifts, by ${counted(center.allotted, "student")}`,
    `. Its rating is ${center.rating}.`,
    heldBackInWords(center),
  ];
  const rooms = await roomsOf(context, id);
  // The roll comes first, since it refuses a shift that the job does not have.
  const itsRoll = await roll(context, "center", id, shift, { rooms, room });
  return [
    card(title, h("p", words), !room && shiftsOf(context, "center", center)),
    !room && roomsCard(context, rooms, shift, (one) => rollAddress(context.address, "center", id, shift, one)),
    itsRoll,
  ];
}

export function centersView(context, id, shift, room) {
  if (id !== undefined) return centerView(context, id, shift, room);
  const { centers } = context.overview;
  const shifts = shiftFilter(context.overview);
  const regions = regionFilter(context.overview);
  const spareOnly = h("input", { type: "checkbox" });
  const show = (rows) =>
    long(
      "Centers",
      centerColumns(context, shifts.chosen()),
      regions.keeps(spareOnly.checked ? rows.filter(isSpare) : rows),
      "No center matches.",
    );
  const filter = h(
    "label.choice",
    spareOnly,
    `Only those that can be released (${number(centers.filter(isSpare).length)})`,
  );
  const words = (center) => `${center.center} ${center.name ?? ""} ${center.city}`;
  return card(
    "Centers",
    searchable("Find a center or a city", centers, words, show, regions.control, shifts.control, filter),
  );
}

/** In scores or times where the zone goes by them. */
function cutoffColumns({ priority_by: by }) {
  const measure = by?.split("_")[1] ?? "class";
  const shown = (standing, classNumber) => standing?.toString() ?? classNumber ?? "–";
  return [
    text("As choice", (row) => ordinal(row.rank)),
    figure("Seated", (row) => row.seated?.students ?? 0),
    figure(`Down to ${measure}`, ({ seated }) => shown(seated?.last_standing, seated?.lowest_class)),
    figure("Turned away", (row) => row.turned_away?.students ?? 0),
    figure(`From ${measure}`, ({ turned_away: away }) => shown(away?.first_standing, away?.highest_class)),
  ];
}

async function cityView(context, name, shift) {
  const { overview } = context;
  const city = overview.cities.find((row) => row.city === name);
  if (!city) throw new Error(`This job has no city ${name}.`);
  const words = [
    city.region && [link(context.address, "regions", city.region), ": "],
    counted(city.first_choice, "first choice"),
    city.shifts && `, with ${counted(wanted(city), "paper")} to write,`,
    ` for ${counted(city.capacity, "seat")}`,
    city.shifts && " over all shifts",
    `; ${number(city.allotted)} seated and ${number(city.turned_away)} turned away.`,
    heldBackInWords(city),
  ];
  const caveat = (overview.shifts || overview.facilities || overview.rooms) && city.turned_away > 0 && note(
    "A city may turn away a higher class than it seats, ",
    "where those seats are in another shift or in a center that does not suit.",
  );
  const centers = overview.centers.filter((center) => center.city === name);
  const columns = centerColumns(context, shift).filter((column) => column.title !== "City");
  // The roll comes first, since it refuses a shift that the job does not have.
  const itsRoll = await roll(context, "city", name, shift);
  return [
    card(
      city.city,
      h("p", words),
      city.cutoffs.length > 0 && table("Cut-offs", cutoffColumns(overview), city.cutoffs),
      caveat,
    ),
    city.shifts && card("Its shifts", shiftsOf(context, "city", city)),
    card(
      shift ? `Its centers in ${shift}` : "Its centers",
      long("Centers", columns, centers, "It has none."),
    ),
    itsRoll,
  ];
}

function cityColumns({ overview, address }, shift) {
  const title = (city) =>
    h("a", { href: rollAddress(address, "city", city.city, shift) }, city.city);
  if (shift) {
    return [
      text("City", title),
      text("How full", (city) => fullness(inShift(city, shift))),
      figure("Seated", (city) => inShift(city, shift).allotted),
      figure("Seats", (city) => inShift(city, shift).capacity),
    ];
  }
  const shortBy = (city) =>
    wanted(city) > city.capacity ? h("strong.short", number(wanted(city) - city.capacity)) : "–";
  return [
    text("City", title),
    overview.regions && text("Region", (city) => link(address, "regions", city.region)),
    figure("First choices", (city) => city.first_choice),
    overview.shifts && figure("Seats wanted", wanted),
    figure("Seats", (city) => city.capacity),
    heldBack(overview.cities),
    figure("Short by", shortBy),
    figure("Seated", (city) => city.allotted),
    figure("Turned away", (city) => city.turned_away),
  ].filter(Boolean);
}

export function citiesView(context, name, shift) {
  if (name !== undefined) return cityView(context, name, shift);
  const { overview } = context;
  const shifts = shiftFilter(overview);
  const regions = regionFilter(overview);
  const show = (rows) => long("Cities", cityColumns(context, shifts.chosen()), regions.keeps(rows), "No city matches.");
  return card(
    "Cities",
    note(
      "The tightest first. Open one for its cut-offs and its roll.",
      overview.shifts && " A city whose seats suffice in all may still be short in one shift.",
    ),
    searchable("Find a city", overview.cities, (city) => city.city, show, regions.control, shifts.control),
  );
}

function regionTable({ address }, regions) {
  const title = ({ region, name }) => [link(address, "regions", region), name && h("span.note", " ", isolated(name))];
  const columns = [
    text("Region", title),
    figure("Cities", (row) => row.cities),
    figure("Centers used", (row) => h("span.whole", `${number(row.centers_used)} of ${number(row.centers)}`)),
    figure("Seats", (row) => row.capacity),
    figure("First choices", (row) => row.first_choice),
    figure("Seated", (row) => row.allotted),
    figure("No seat", (row) => (row.unallotted ? h("strong.short", number(row.unallotted)) : 0)),
  ];
  return long("Regions", columns, regions, "There are none.");
}

/** Nothing where no regions are declared. */
export function regionsCard(context) {
  const { regions, options } = context.overview;
  const rule = options.keep_to_region ? "Each student sits in the region of their first choice." : "A student may sit in any region that they listed.";
  return regions && card("Regions", note(rule), regionTable(context, regions));
}

export async function regionsView(context, id, shift) {
  if (id === undefined) return regionsCard(context);
  const { overview } = context;
  const region = overview.regions.find((row) => row.region === id);
  if (!region) throw new Error(`This job has no region ${id}.`);
  // The roll comes first, since it refuses a shift that the job does not have.
  const itsRoll = await roll(context, "region", id, shift);
  const words = `${counted(region.first_choice, "first choice")} for ${counted(region.capacity, "seat")}; ` +
    `${number(region.allotted)} seated, in ${number(region.centers_used)} of ${counted(region.centers, "center")}.`;
  const columns = cityColumns(context, shift).filter((column) => column.title !== "Region");
  return [
    card(regionTitle(region), h("p", words), long("Cities", columns, overview.cities.filter(isInRegion(overview, id)), "It has no city.")),
    itsRoll,
  ];
}
