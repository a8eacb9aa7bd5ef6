// The frame around every view of one job.

import { get, url } from "./api.js";
import { compareView } from "./compare.js";
import { h, time } from "./dom.js";
import { endedView, liveView } from "./live.js";
import { jobLink, shortId } from "./names.js";
import { centersView, citiesView } from "./places.js";
import { printView } from "./printing.js";
import { banner } from "./publishing.js";
import { resultView } from "./result.js";
import { reviseView } from "./revise.js";
import { schoolsView } from "./schools.js";
import { studentsView } from "./students.js";
import { note, status } from "./widgets.js";

const TABS = {
  "": ["Result", resultView],
  cities: ["Cities", citiesView],
  centers: ["Centers", centersView],
  schools: ["Schools", schoolsView],
  students: ["Students", studentsView],
  print: ["Print", printView],
  revise: ["Revise", reviseView],
  compare: ["Compare", compareView],
};

// A result never changes, so its tabs share one copy.
let last = {};

export async function jobView({ about, signal }, id, tab = "", ...subject) {
  const job = await get(url`jobs/${id}`, signal);
  const context = {
    job,
    signal,
    path: url`jobs/${id}`,
    address: url`#/jobs/${id}`,
    canWrite: about.key?.access !== "read",
  };
  const heading = h(
    "div",
    h("div.row", h("h1", job.zone), status(job)),
    note(
      `Job ${shortId(id)}, `,
      job.parent && ["a revision of ", jobLink(job.parent), ", "],
      "posted ",
      time(job.created_at),
      " · ",
      h("a", { href: url`#/zones/${job.zone}` }, "All jobs of this zone"),
    ),
  );
  if (job.status === "queued" || job.status === "running") return [heading, liveView(context)];
  if (job.status !== "succeeded") return [heading, endedView(context)];

  if (last.id !== id) last = { id, overview: await get(`${context.path}/overview`, signal) };
  const { overview } = last;
  const centerNames = new Map(overview.centers.map((center) => [center.center, center.name]));
  const link = ([name, [title]]) =>
    h("a", { href: context.address + (name && `/${name}`), "aria-current": name === tab && "page" }, title);
  const isOffered = { revise: context.canWrite, schools: overview.schools > 0 };
  const tabs = Object.entries(TABS).filter(([name]) => isOffered[name] ?? true);
  const [, view] = Object.hasOwn(TABS, tab) ? TABS[tab] : TABS[""];
  return [
    heading,
    banner(job, location.hash.slice(context.address.length)),
    h("nav.tabs", { "aria-label": "Views of this job" }, tabs.map(link)),
    await view({ ...context, overview, centerNames }, ...subject),
  ];
}
