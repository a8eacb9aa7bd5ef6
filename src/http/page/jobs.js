// The lists of jobs and of zones.

import { get, url } from "./api.js";
import { isRegionalKey } from "./context.js";
import { go, h, percent, time } from "./dom.js";
import { changeList } from "./moves.js";
import { isolated, jobAddress, jobLink, shortId, zoneAddress } from "./names.js";
import { card, figure, paged, status, text } from "./widgets.js";

const noJobs = () => ["There are no jobs yet. ", h("a", { href: "#/" }, "Start one"), "."];

function title(job, namesZone) {
  const words = [namesZone && job.zone, job.name, shortId(job.id)].filter(Boolean);
  return h(
    "div.job-title",
    h("a", { href: jobAddress(job.id) }, words.map((word, at) => [at > 0 && " · ", isolated(word)])),
    h("div.note", time(job.created_at), job.parent && `, a revision of ${shortId(job.parent)}`),
    changeList(job),
  );
}

const summaryColumns = () => [
  figure("Students", (job) => job.summary?.students ?? ""),
  figure("First choice", (job) => (job.summary ? percent(job.summary.first_choice, job.summary.students) : "")),
  figure("Without a seat", (job) => job.summary?.unallotted ?? ""),
];

export const jobColumns = ({ about }, namesZone) => [
  text("Job", (job) => title(job, namesZone)),
  text("Status", status),
  ...(isRegionalKey(about) ? [] : summaryColumns()),
];

/** Those of one zone, or else of all. */
export const jobList = (visit, zone) =>
  paged("Jobs", jobColumns(visit, !zone), zone ? url`jobs?zone=${zone}` : "jobs", noJobs(), visit.signal);

export async function jobsView(visit) {
  const [zones, jobs] = await Promise.all([get("zones?limit=1000", visit.signal), jobList(visit)]);
  const picker = h(
    "select",
    { name: "zone", onchange: () => go(zoneAddress(picker.value)) },
    h("option", { value: "" }, "All zones"),
    zones.items.map((entry) => entry.zone).sort().map((name) => h("option", { value: name }, name)),
  );
  return [h("div.row.ends", h("h1", "Jobs"), h("label.inline", "Zone", picker)), card(null, jobs)];
}

export async function zonesView({ signal }) {
  const columns = [
    text("Zone", ({ zone }) => h("a", { href: zoneAddress(zone) }, zone)),
    text("In force", (row) => (row.job_in_force ? jobLink(row.job_in_force) : h("span.note", "None"))),
    figure("Jobs", (row) => row.jobs),
  ];
  return [h("h1", "Zones"), card(null, await paged("Zones", columns, "zones", noJobs(), signal))];
}
