// Schools, and seats near home.

import { get, query } from "./api.js";
import { chart } from "./chart.js";
import { counted, h, number } from "./dom.js";
import { choice, field, filePicker, tick } from "./forms.js";
import { centerLink, link, studentColumns } from "./names.js";
import { card, downloads, figure, LIST_FORMATS, long, note, paged, searchable, text } from "./widgets.js";

export const kilometers = (distance) => `${distance.toFixed(distance < 10 ? 2 : 0)} km`;

const box = (name, value, label) => h("label.choice", h("input", { type: "checkbox", name, value }), label);

const limit = (name, label) =>
  field(label, h("input", { name, type: "number", min: 1, placeholder: "No limit" }), "For schools whose row gives none.");

/** Whether nobody has a city to choose, so that only the trips tell one allotment from another. */
export const isAllAboutTrips = ({ summary, cities }) => Boolean(summary.nearness && summary.trips) && cities.length === 1;

/** The tables of a school exam, and the options for a student's center within their city. */
export const schoolFields = () =>
  h(
    "details",
    h("summary", "Schools, and seats near home"),
    h(
      "div.stack",
      note("For a school exam, give the schools and the centers, each with a position. No file of students is needed."),
      h(
        "div.drops",
        filePicker("schools", "Schools", "Code, students, latitude, longitude"),
        filePicker("barred_pairs", "Barred pairs", "Optional: school code, center code"),
      ),
      h(
        "fieldset",
        h("legend", "Within their city, students get"),
        choice("within_city", "", "A center near home if the schools have positions, and else by rating", true),
        choice("within_city", "nearest", "A center near home"),
        choice("within_city", "rating", "A center by rating"),
      ),
      h(
        "div.fields",
        limit("max_per_center", "Most of a school in one center"),
        limit("min_per_center", "Fewest of a school in one center"),
      ),
      field(
        "Longest trip, in km",
        h("input", { name: "max_trip_km", type: "number", step: "any", min: 0, placeholder: "No limit" }),
        "As few as possible go farther. A column “Max Trip km” gives a school or a student a limit of their own.",
      ),
      box("mutual_hosting", "avoid", "Keep two schools from hosting each other's students"),
      field(
        "Near enough, in km",
        h("input", { name: "near_enough_km", type: "number", step: "any", min: 0, placeholder: "0" }),
        "The lottery decides among centers within this distance, so that nobody can foresee theirs.",
      ),
      tick("even_loads", "Where centers go by rating, fill those in use evenly"),
    ),
  );

const batchColumns = ({ overview, address }) =>
  [
    text("School", (row) => [link(address, "schools", row.school), row.school_name && h("span.note", " ", h("bdi", row.school_name))]),
    text("Center", (row) => centerLink(address, row.center, row.center_name)),
    overview.shifts && text("Shift", (row) => row.shift),
    figure("Students", (row) => row.students),
    figure("Distance", (row) => (row.distance_km === undefined ? "" : kilometers(row.distance_km))),
    overview.batches_amiss && text("Amiss", (row) => row.remarks),
  ].filter(Boolean);

/** Those who sit farther from home than their limit. */
export async function beyondLimitCard(context) {
  const { overview, path, address, signal, centerNames } = context;
  const count = overview.summary.nearness?.beyond_max_trip;
  if (!count) return null;
  const columns = [
    ...studentColumns(context),
    overview.schools && text("School", (row) => row.school && link(address, "schools", row.school)),
    text("Center", (row) => centerLink(address, row.center, centerNames.get(row.center))),
    figure("Distance", (row) => kilometers(row.distance_km)),
  ].filter(Boolean);
  return card(
    `Beyond their longest trip: ${number(count)}`,
    downloads(`${path}/result?beyond_max_trip=true&`, LIST_FORMATS, "Download these students"),
    await paged("Students beyond their limit", columns, `${path}/allotments?beyond_max_trip=true`, "", signal, 10),
  );
}

/** `neighbor` is a card to stand beside the chart of distances. */
export function tripCards(context, neighbor) {
  const { summary: { trips }, schools, has_center_positions: hasMap, batches_amiss: amiss } = context.overview;
  if (!trips) return null;
  const distances = card(
    "How far students travel",
    note(`${counted(trips.students, "trip")}: ${kilometers(trips.mean_km)} on average, and ${kilometers(trips.longest_km)} at most.`),
    chart(context, "distances", "The number of students in each band of distance"),
  );
  const map = hasMap && card(
    schools ? "Who goes where" : "The centers",
    schools && note("A line runs from each school to the centers of its students. A thicker one stands for more students."),
    chart(context, "schools", schools ? "A map of the schools and their centers" : "A map of the centers"),
  );
  return [
    amiss && card("Where the schools' limits are not kept", long("Batches that are amiss", batchColumns(context), amiss, "", 10)),
    h("div.columns", distances, neighbor),
    map,
  ];
}

/** All schools with their centers, or one with its students too. */
export async function schoolsView(context, school) {
  const { path, address, signal, centerNames } = context;
  const scope = query({ school });
  const { batches } = await get(`${path}/batches?${scope}`, signal);
  const list = (rows) => long("Students by school and center", batchColumns(context), rows, "No school has a seat.");
  const files = downloads(`${path}/batches?${scope}&`, LIST_FORMATS);
  if (!school) {
    const words = (row) => [row.school, row.school_name, row.center, row.center_name].join(" ");
    return card("By school and center", searchable("Find a school or a center", batches, words, list, files));
  }
  const columns = [
    ...studentColumns(context),
    text("Center", (row) => centerLink(address, row.center, centerNames.get(row.center))),
  ];
  return [
    card(`School ${school}`, files, list(batches)),
    card(
      "Its students",
      downloads(`${path}/result?${scope}&`, LIST_FORMATS, "Download the students"),
      await paged("Students of the school", columns, `${path}/allotments?${scope}`, "None has a seat.", signal),
    ),
  ];
}
