// A zone's home: where its season stands, and what to do next.

import { get, url } from "./api.js";
import { currentTerm, jobContext, mayWrite, withResult } from "./context.js";
import { h, time } from "./dom.js";
import { jobColumns, jobList } from "./jobs.js";
import { logCard } from "./log.js";
import { isolated, jobAddress, namedJobLink } from "./names.js";
import { regionsCard } from "./places.js";
import { historyCard, portalColumnsInWords, revealButton } from "./publishing.js";
import { headline } from "./result.js";
import { areOnlyCitiesOut } from "./stages.js";
import { lookupCard } from "./students.js";
import { card, long, note, status } from "./widgets.js";

// Only so many are searched for drafts.
const RECENT_JOBS = 50;

const onward = (address, words, kind = "") => h(`a.button${kind}`, { href: address }, words);

function stageList(jobs, publications) {
  const term = currentTerm(publications);
  const published = (reveal) => publications.items.findLast((it) => (it.reveal ?? "seat") === reveal)?.published_at;
  const isAllotted = Boolean(term) || jobs.some((job) => job.status === "succeeded");
  const areSeatsOut = Boolean(term) && !areOnlyCitiesOut({ term });
  const stages = [
    ["Seats allotted", isAllotted, isAllotted && "Done"],
    ["Cities published", Boolean(term), term && (published("city") ? time(published("city")) : "With the seats")],
    ["Seats published", areSeatsOut, areSeatsOut && time(published("seat"))],
  ];
  const current = stages.findLast(([, isReached]) => isReached);
  function item(stage) {
    const [title, isReached, when] = stage;
    const attributes = { "aria-current": stage === current && "step" };
    return h(isReached ? "li.reached" : "li", attributes, h("strong", title), h("span.note", when || "Not yet"));
  }
  return h("ol.stages", { "aria-label": "Stage" }, stages.map(item));
}

/** For the newest job, if it is not in force. */
function stepForJob(job, hasJobInForce) {
  const [name, address] = [namedJobLink(job), jobAddress(job.id)];
  if (job.status === "succeeded") {
    const task = hasJobInForce ? ["Read what ", name, " changes, and publish it."] : ["Check ", name, ", and publish it."];
    return [task, onward(address, "Open it", ".primary")];
  }
  if (job.status === "failed") return [["See why ", name, " failed."], onward(address, "Open it", ".primary")];
  return [["Wait for ", name, " to end."], onward(address, "Follow it", ".primary")];
}

function stepInForce(context) {
  const { address, canWrite } = context;
  const change = canWrite && onward(`${address}/revise`, "Make a late change");
  if (!areOnlyCitiesOut(context)) {
    return ["Print the admit cards, and the sheets for each hall.", onward(`${address}/print`, "Print the papers", ".primary"), change];
  }
  return [
    canWrite ? "Hand out the city slips. Once the centers are final, publish the seats." : "Hand out the city slips.",
    canWrite && revealButton(context),
    onward(`${address}/print`, "Print the city slips"),
    change,
  ];
}

function nextStepCard(visit, waiting, inForce) {
  const [newest] = mayWrite(visit.about) ? waiting : [];
  let step = ["No job is in force yet."];
  if (newest) step = [...stepForJob(newest, Boolean(inForce)), inForce && onward(inForce.address, "Go on with the job in force")];
  else if (inForce) step = stepInForce(inForce);
  else if (mayWrite(visit.about)) step = ["Give the students and the centers.", onward("#/", "Start an allotment", ".primary")];
  const [words, ...buttons] = step;
  return h("section.card.next", h("h2", "Next step"), h("p.lead", words), buttons.length > 0 && h("div.row", buttons));
}

function inForceCard(context) {
  const { job, overview, term } = context;
  const told = areOnlyCitiesOut(context) ? "their city and shifts, and not their center" : "their center and seat";
  return card(
    "The job in force",
    h("div.row", h("strong", namedJobLink(job)), status(job), overview.title && h("span.note", isolated(overview.title))),
    note(`Since ${time(term.published_at)}, students are told ${told}. `, portalColumnsInWords(context)),
    headline(context),
  );
}

export async function homeView(visit, zone) {
  const { signal } = visit;
  const [{ items: jobs }, publications, allJobs] = await Promise.all([
    get(url`jobs?zone=${zone}&limit=${RECENT_JOBS}`, signal),
    get(url`zones/${zone}/publications`, signal),
    jobList(signal, zone),
  ]);
  const term = currentTerm(publications);
  const inForce = term && (await withResult(jobContext(visit, await get(url`jobs/${term.job}`, signal))));
  // A job that is older than the last publication was passed over.
  const isOpen = (job) =>
    job.status !== "cancelled" && (!term || (!job.publication?.published_at && new Date(job.created_at) > new Date(term.published_at)));
  const waiting = jobs.filter(isOpen);
  // Ids rise with time.
  const drafts = jobs.filter((job) => job.publication?.state === "draft" && (!term || job.id > term.job));
  return [
    h("h1", zone),
    stageList(jobs, publications),
    nextStepCard(visit, waiting, inForce),
    inForce && [inForceCard(inForce), lookupCard(inForce), regionsCard(inForce)],
    drafts.length > 0 && card("Drafts", note("They are not in force until they are published."), long("Drafts", jobColumns(), drafts, "", 5)),
    card("All jobs", allJobs),
    historyCard(publications, jobs),
    !visit.about.key?.regions && logCard(zone, signal),
  ];
}
