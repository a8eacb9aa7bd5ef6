// The list of jobs, by zone.

import { get, url } from "./api.js";
import { go, h, percent, time } from "./dom.js";
import { changeList } from "./moves.js";
import { jobAddress, shortId } from "./names.js";
import { historyCard } from "./publishing.js";
import { card, figure, paged, status, text } from "./widgets.js";

const title = (job) => h(
  "div.job-title",
  h("a", { href: jobAddress(job.id) }, job.zone, " ", shortId(job.id)),
  h("div.note", time(job.created_at), job.parent && `, a revision of ${shortId(job.parent)}`),
  changeList(job),
);

export async function jobsView({ signal }, zone) {
  const columns = [
    text("Job", title),
    text("Status", status),
    figure("Students", (job) => job.summary?.students ?? ""),
    figure("First choice", (job) => (job.summary ? percent(job.summary.first_choice, job.summary.students) : "")),
    figure("Without a seat", (job) => job.summary?.unallotted ?? ""),
  ];
  const none = ["There are no jobs yet. ", h("a", { href: "#/" }, "Start one"), "."];
  const [zones, jobs, history] = await Promise.all([
    get("zones?limit=1000", signal),
    paged("Jobs", columns, zone ? url`jobs?zone=${zone}` : "jobs", none, signal),
    zone && historyCard(zone, signal),
  ]);
  const names = zones.items.map((entry) => entry.zone).sort();
  const picker = h(
    "select",
    { name: "zone", onchange: () => go(picker.value ? url`#/zones/${picker.value}` : "#/jobs") },
    h("option", { value: "" }, "All zones"),
    names.map((name) => h("option", { value: name, selected: name === zone }, name)),
  );
  return [
    h("div.row.ends", h("h1", zone ? `Jobs of ${zone}` : "Jobs"), h("label.inline", "Zone", picker)),
    card(null, jobs),
    history,
  ];
}
