// The late changes that are typed, and need no file.

import { collector, suggesting } from "./collector.js";
import { counted, h } from "./dom.js";
import { roomInWords } from "./names.js";
import { shiftSelect } from "./shifts.js";
import { findStudent } from "./students.js";

const isOpen = (place) => place.capacity + (place.held_back ?? 0) > 0;
const wholeNumber = (attributes) => h("input", { type: "number", min: 0, step: 1, ...attributes });

function centerBox(centers) {
  const words = (center) => [center.name, center.city].filter(Boolean).join(", ");
  return suggesting(centers.map((center) => [center.center, words(center)]));
}

const cityBox = (cities, attributes) => suggesting(cities.map((city) => [city.city]), attributes);

const columnKey = (place) => `column${place}`;
const textBox = (attributes) => h("input", { autocomplete: "off", ...attributes });

/** What a new center has beside its seats, as far as the zone's other centers have it. */
function detailFields({ options, regions, facilities, schools, kept_center_columns: kept = [] }) {
  const fields = {};
  if (regions) {
    const box = suggesting(regions.map((row) => [row.region, row.name]));
    fields.region = { label: "Its region, if the city is new", ...box, isOptional: true };
  }
  if (options.within_city === "nearest") {
    const degrees = (max) => h("input", { type: "number", min: -max, max, step: "any" });
    fields.latitude = { label: "Its latitude", input: degrees(90) };
    fields.longitude = { label: "Its longitude", input: degrees(180) };
  }
  if (schools) fields.school = { label: "Code of the school that houses it", input: textBox(), isOptional: true };
  if (facilities) {
    const placeholder = facilities.map((row) => row.facility).join(", ");
    fields.facilities = { label: "Its facilities", input: textBox({ placeholder }), isOptional: true };
  }
  kept.forEach((header, place) => (fields[columnKey(place)] = { label: header, input: textBox(), isOptional: true }));
  return fields;
}

function collectors({ overview, centerNames }) {
  const openCenters = overview.centers.filter(isOpen);
  const openCities = overview.cities.filter(isOpen);
  const named = (id) => (centerNames.get(id) ? `${id} (${centerNames.get(id)})` : id);
  const closed = (place, to) => (to ? `${place}, its students to ${to}` : place);
  const destination = (noun) => ({
    label: `Send the ${noun}'s students to`,
    ...cityBox(openCities, { placeholder: "Any city on their list" }),
    isOptional: true,
  });

  const closedCenters = collector(
    { center: { label: "Centers to close", ...centerBox(openCenters) }, to: destination("center") },
    ({ center, to }) => closed(named(center), to),
  );
  const closedCities = collector(
    { city: { label: "Cities to close", ...cityBox(openCities) }, to: destination("city") },
    ({ city, to }) => closed(city, to),
  );
  const closedShifts = overview.shifts && collector(
    {
      center: { label: "Close one shift of", ...centerBox(openCenters) },
      shift: { label: "In the shift", input: shiftSelect(overview, { blank: "Choose" }) },
    },
    ({ center, shift }) => `${named(center)} in ${shift}`,
  );
  const closedRooms = overview.rooms && collector(
    {
      center: { label: "Close one room of", ...centerBox(openCenters) },
      room: { label: "The room", input: textBox() },
    },
    ({ center, room }) => `${roomInWords(room)} of ${named(center)}`,
  );
  const moves = collector(
    {
      student: { label: "Roll number", input: textBox() },
      center: { label: "To the center", ...centerBox(openCenters) },
    },
    ({ student, center }) => `${student} to ${named(center)}`,
  );

  // The service tells a new center from a changed one by its code alone, so a slip here would pass for the other.
  const unknown = (id) => !centerNames.has(id) && "This job has no center with this code.";
  const inUse = (id) => centerNames.has(id) && "A center has this code already.";
  const resized = collector(
    {
      id: { label: "Change the seats of", ...centerBox(overview.centers), fault: unknown },
      seats: { label: "Seats it now has", input: wholeNumber() },
      ...(overview.shifts && { shift: { label: "In", input: shiftSelect(overview), isOptional: true } }),
    },
    ({ id, seats, shift }) => `${named(id)}: ${counted(Number(seats), "seat")}${shift ? ` in ${shift}` : ""}`,
  );
  const newCenters = collector(
    {
      id: { label: "New center's code", input: textBox(), fault: inUse },
      name: { label: "Its name", input: textBox(), isOptional: true },
      city: { label: "Its city", ...cityBox(overview.cities) },
      seats: { label: overview.shifts ? "Its seats in each shift" : "Its seats", input: wholeNumber() },
      rating: { label: "Its rating", input: wholeNumber({ placeholder: "1" }), isOptional: true },
      ...detailFields(overview),
    },
    ({ id, name, city, seats }) => `${id}${name && ` (${name})`} in ${city}: ${counted(Number(seats), "seat")}`,
  );
  return { closedCenters, closedCities, closedShifts, closedRooms, moves, resized, newCenters };
}

/** A center may have only one row, which holds the seats of each shift that changes. */
function resizedRows(entries, shifts) {
  const capacities = new Map();
  for (const { id, seats, shift } of entries) {
    if (!shifts) {
      capacities.set(id, Number(seats));
      continue;
    }
    const changed = shift ? [shift] : shifts.map((row) => row.shift);
    const byShift = Object.fromEntries(changed.map((name) => [name, Number(seats)]));
    capacities.set(id, { ...capacities.get(id), ...byShift });
  }
  return [...capacities].map(([id, capacity]) => ({ id, capacity }));
}

function newCenterRow(entry, { kept_center_columns: kept }) {
  const { id, name, city, seats, rating, school, latitude, longitude, facilities } = entry;
  const row = { id, city, name: name || null, capacity: Number(seats), rating: rating ? Number(rating) : null };
  if (school) row.school = school;
  if (latitude) Object.assign(row, { latitude: Number(latitude), longitude: Number(longitude) });
  if (facilities) row.facilities = facilities.split(",").map((it) => it.trim()).filter(Boolean);
  if (kept) row.columns = Object.fromEntries(kept.map((header, place) => [header, entry[columnKey(place)]]));
  return row;
}

function newCityRows(newCenters) {
  const regions = new Map(newCenters.filter((entry) => entry.region).map((entry) => [entry.city, entry.region]));
  return [...regions].map(([id, region]) => ({ id, region }));
}

/** A collector for each kind of change, and `changes`, which gives what is typed in them as a revision's JSON. */
export function changesByHand(context) {
  const typed = collectors(context);
  const { closedCenters, closedCities, closedShifts, closedRooms, moves, resized, newCenters } = typed;

  // The service would take a mistyped roll number for a late student's.
  async function pinnedRow({ student, center }) {
    const found = await findStudent(context.path, student);
    if (!found) throw new Error(`This job has no student “${student}” to move. Check every letter and zero.`);
    return { id: found.student, pinned_center: center };
  }

  async function changes() {
    const closures = [...closedCenters.entries(), ...closedCities.entries()];
    const plainClosures = closures.filter((closure) => !closure.to);
    const lists = {
      close_centers: plainClosures.map((closure) => closure.center).filter(Boolean),
      close_cities: plainClosures.map((closure) => closure.city).filter(Boolean),
      close_shifts: closedShifts?.entries() ?? [],
      close_rooms: closedRooms?.entries() ?? [],
      relocate: closures.filter((closure) => closure.to),
      students: await Promise.all(moves.entries().map(pinnedRow)),
      cities: newCityRows(newCenters.entries()),
      centers: [
        ...resizedRows(resized.entries(), context.overview.shifts),
        ...newCenters.entries().map((entry) => newCenterRow(entry, context.overview)),
      ],
    };
    return Object.fromEntries(Object.entries(lists).filter(([, rows]) => rows.length > 0));
  }

  return { ...typed, changes };
}
