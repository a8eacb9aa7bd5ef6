// Which job of a zone is in force. A job has no `publication` until its zone has published one.

import { get, post, url } from "./api.js";
import { counted, fill, go, h, time } from "./dom.js";
import { countsInWords } from "./moves.js";
import { jobAddress, jobLink, shortId } from "./names.js";
import { action, card, long, note, STATES, text } from "./widgets.js";

export const isInForce = (job) => job.publication?.state === "in_force";
export const isOutOfForce = (job) => Boolean(job.publication) && !isInForce(job);

const reload = () => go(location.hash);

function whyOutOfForce({ state, replaced_by: successor }) {
  if (state === "draft") return "This job is a draft.";
  if (state === "withdrawn") return "This job was withdrawn.";
  return `This job was replaced by job ${shortId(successor)}.`;
}

/** Stands above every view of a job whose seats do not count. `view` is the rest of that view's address. */
export function banner(job, view) {
  if (!isOutOfForce(job)) return null;
  const inForce = job.publication.job_in_force;
  const onward = inForce
    ? h("a", { href: jobAddress(inForce) + view }, "Open the job in force")
    : "No job of this zone is in force.";
  return h(
    "section.alert.banner",
    { "aria-label": "Not in force" },
    h("p", h("strong", whyOutOfForce(job.publication)), " Its seats are not in force. ", onward),
  );
}

/** What publishing would do, as a question. */
async function consequences({ job, overview, path }) {
  const inForce = job.publication?.job_in_force;
  const lines = [`Put job ${shortId(job.id)} in force for ${job.zone}?`];
  if (inForce) {
    const { counts } = await get(path + url`/moves?against=${inForce}&limit=1`);
    lines.push(`It replaces job ${shortId(inForce)}: ${countsInWords(counts)}.`);
  }
  if (overview.summary.unallotted > 0) {
    lines.push(`It leaves ${counted(overview.summary.unallotted, "student")} without a seat.`);
  }
  return lines.join("\n\n");
}

function publishControls(context) {
  const { job, path } = context;
  const refusal = h("div.outcome");

  async function insist() {
    await post(`${path}/publish?insist=true`);
    reload();
  }

  // Someone else may have published since this view was drawn, so the job in force is asked for again.
  async function showRefusal() {
    const { in_force: inForce } = await get(url`zones/${job.zone}/publications`);
    const loss = inForce
      ? ["It does not build on ", jobLink(inForce), ", which is in force, and would undo that job's changes."]
      : "The job that it builds on is no longer in force.";
    const cure = inForce && h("a", { href: `${jobAddress(inForce)}/revise` }, "Revise the job in force instead");
    const alert = h(
      "div.alert",
      { role: "alert", tabindex: -1 },
      h("p", h("strong", "This job was not published. "), loss),
      h("div.row", cure, action("Publish it anyway", insist)),
    );
    fill(refusal, alert);
    alert.focus();
  }

  async function publish() {
    if (!confirm(await consequences(context))) return;
    try {
      await post(`${path}/publish`);
    } catch (error) {
      if (error.code === "base_not_in_force") return showRefusal();
      throw error;
    }
    reload();
  }

  const inForce = job.publication?.job_in_force;
  const effect = inForce
    ? ["Publishing puts this job in force, in place of ", jobLink(inForce), "."]
    : "Publish the job that the admit cards come from. Every other job of the zone then says that it is not in force.";
  return [h("div.row", action("Publish", publish, job.publication ? ".primary" : ""), note(effect)), refusal];
}

function withdrawControls({ job, path, canWrite }) {
  async function withdraw() {
    const question = `Withdraw this job? No student of ${job.zone} has a seat in force until you publish again.`;
    if (!confirm(question)) return;
    await post(`${path}/withdraw`);
    reload();
  }
  const since = h("p", h("strong", "This job is in force"), `, since ${time(job.publication.published_at)}.`);
  return h("div.row.ends", since, canWrite && action("Withdraw", withdraw));
}

export function publishingCard(context) {
  if (isInForce(context.job)) return card(null, withdrawControls(context));
  return context.canWrite && card(null, publishControls(context));
}

/** Nothing for a zone that has never published. */
export async function historyCard(zone, signal) {
  const { items } = await get(url`zones/${zone}/publications`, signal);
  function end({ ended_at: ended, replaced_by: successor }) {
    if (!ended) return h("span.status.in_force", STATES.in_force);
    return [time(ended), h("div.note", successor ? ["Replaced by ", jobLink(successor)] : STATES.withdrawn)];
  }
  const columns = [
    text("Job", (row) => jobLink(row.job)),
    text("Published", (row) => time(row.published_at)),
    text("Until", end),
  ];
  return items.length > 0 && card("What was in force", long("Publications", columns, items, "", 10));
}
