// The frame around every view of one job.

import { get, patch, url } from "./api.js";
import { compareView } from "./compare.js";
import { jobContext, withResult } from "./context.js";
import { h, reload, time } from "./dom.js";
import { field, nameBox } from "./forms.js";
import { endedView, liveView } from "./live.js";
import { isolated, jobLink, shortId, zoneAddress } from "./names.js";
import { centersView, citiesView, regionsView } from "./places.js";
import { printView } from "./printing.js";
import { banner } from "./publishing.js";
import { resultView } from "./result.js";
import { reviseView } from "./revise.js";
import { schoolsView } from "./schools.js";
import { studentsView } from "./students.js";
import { dialog, note, status } from "./widgets.js";

const TABS = {
  "": ["Result", resultView],
  regions: ["Regions", regionsView],
  cities: ["Cities", citiesView],
  centers: ["Centers", centersView],
  schools: ["Schools", schoolsView],
  students: ["Students", studentsView],
  print: ["Print", printView],
  revise: ["Revise", reviseView],
  compare: ["Compare", compareView],
};

function rename({ job, path }) {
  const box = nameBox(job.name);
  async function submit() {
    await patch(path, { name: box.value });
    reload();
  }
  const content = field("Name", box, "Lists show it beside the job's 8 letters and digits.");
  dialog({ title: `Name job ${shortId(job.id)}`, content, button: "Save", submit });
}

function heading(context) {
  const { job, canWrite } = context;
  const renaming = h("button.quiet", { type: "button", onclick: () => rename(context) }, job.name ? "Rename" : "Give it a name");
  return h(
    "div",
    h("div.row", h("h1", isolated(job.zone), job.name && [": ", isolated(job.name)]), status(job)),
    note(
      `Job ${shortId(job.id)}, `,
      job.parent && ["a revision of ", jobLink(job.parent), ", "],
      `posted ${time(job.created_at)} · `,
      h("a", { href: zoneAddress(job.zone) }, "Home of this zone"),
      canWrite && [" · ", renaming],
    ),
  );
}

export async function jobView(visit, id, tab = "", ...subject) {
  const job = await get(url`jobs/${id}`, visit.signal);
  const bare = jobContext(visit, job);
  if (job.status === "queued" || job.status === "running") return [heading(bare), liveView(bare)];
  if (job.status !== "succeeded") return [heading(bare), endedView(bare)];

  const context = await withResult(bare);
  const { overview, address } = context;
  const link = ([name, [title]]) => h("a", { href: address + (name && `/${name}`), "aria-current": name === tab && "page" }, title);
  const isOffered = { revise: context.canWrite, schools: overview.schools > 0, regions: Boolean(overview.regions) };
  const tabs = Object.entries(TABS).filter(([name]) => isOffered[name] ?? true);
  const [, view] = TABS[tabs.some(([name]) => name === tab) ? tab : ""];
  return [
    heading(context),
    banner(job, location.hash.slice(address.length)),
    h("nav.tabs", { "aria-label": "Views of this job" }, tabs.map(link)),
    await view(context, ...subject),
  ];
}
