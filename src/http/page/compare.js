// Two jobs of a zone, side by side.

import { get, url } from "./api.js";
import { go, h, number, percent, time } from "./dom.js";
import { SHORTAGE_MODES } from "./forms.js";
import { changeInWords, changeList } from "./moves.js";
import { namedJobLink, shortId } from "./names.js";
import { card, figure, long, note, STATES, status, table, text } from "./widgets.js";

const change = (difference) => (difference ? `${difference > 0 ? "+" : "−"}${number(Math.abs(difference))}` : "–");

const FIGURES = [
  ["Students", ({ summary }) => summary.students],
  ["At their first choice", ({ summary }) => summary.first_choice],
  ["As a share", ({ summary }) => percent(summary.first_choice, summary.students)],
  ["Without a seat", ({ summary }) => summary.unallotted],
  ["Outside their list", ({ summary }) => summary.outside_list],
  ["Centers used", ({ summary }) => summary.centers_used],
  ["Centers offered", (overview) => overview.centers_offered],
  ["Points for missed choices", ({ summary }) => summary.preference_penalty],
  ["Proven best", ({ summary }) => (summary.optimal ? "Yes" : "No")],
  ["If seats run short", ({ options }) => SHORTAGE_MODES[options.on_shortage].split(",")[0].replace(" with room", "")],
];

function cities(theirs, ours) {
  const [before, after] = [theirs, ours].map((overview) => new Map(overview.cities.map((city) => [city.city, city])));
  const pair = (name, field) => [before, after].map((side) => side.get(name)?.[field] ?? 0);
  const rows = [...new Set([...before.keys(), ...after.keys()])].map((name) => ({
    name,
    seated: pair(name, "allotted"),
    seats: pair(name, "capacity"),
  }));
  const moved = ({ seated }) => seated[1] - seated[0];
  const changed = rows.filter((row) => moved(row) || row.seats[0] !== row.seats[1]).sort((a, b) =>
    Math.abs(moved(b)) - Math.abs(moved(a))
  );
  const columns = [
    text("City", (row) => row.name),
    figure("Seated, other job", (row) => row.seated[0]),
    figure("Seated, this job", (row) => row.seated[1]),
    figure("Change", (row) => change(moved(row))),
    figure("Change in seats", (row) => change(row.seats[1] - row.seats[0])),
  ];
  return card(
    "Cities that differ",
    long("Cities that differ", columns, changed, "Every city has the same seats and seats as many students."),
  );
}

function optionInWords(job) {
  const changes = job.changes?.map(changeInWords).join(" ");
  const parts = [job.name, shortId(job.id), STATES[job.publication?.state], time(job.created_at), changes];
  return parts.filter(Boolean).join(" · ");
}

const identity = (title, job) =>
  h("div", h("p", h("strong", title), ": ", namedJobLink(job), " ", status(job)), changeList(job));

export async function compareView({ job, overview, address, signal }, otherId) {
  const others = (await get(url`jobs?zone=${job.zone}&status=succeeded&limit=200`, signal)).items.filter((other) =>
    other.id !== job.id
  );
  if (!others.length) {
    return card(
      "Compare",
      note("This zone has no other finished job. Revise this one, or post the zone again with other options."),
    );
  }
  const withId = (id) => others.find((it) => it.id === id);
  const other = withId(otherId) ?? withId(job.publication?.job_in_force) ?? withId(job.parent) ?? others[0];
  const theirs = await get(url`jobs/${other.id}/overview`, signal);
  const picker = h(
    "select",
    { name: "other", onchange: () => go(address + url`/compare/${picker.value}`) },
    others.map((it) => h("option", { value: it.id, selected: it === other }, optionInWords(it))),
  );
  const difference = ([, of]) => (typeof of(overview) === "number" ? change(of(overview) - of(theirs)) : "");
  const columns = [
    text("Figure", ([title]) => title),
    figure("Other job", ([, of]) => of(theirs)),
    figure("This job", ([, of]) => of(overview)),
    figure("Change", difference),
  ];
  return [
    card(
      "Compare",
      h("label.inline", "With the job", picker),
      h("div.fields", identity("Other job", other), identity("This job", job)),
      table("The two jobs", columns, FIGURES),
      note("Each step down a student's list costs points, and more of them the higher their class. Fewer is better."),
    ),
    cities(theirs, overview),
  ];
}
