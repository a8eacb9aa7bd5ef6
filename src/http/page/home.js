// A zone's home: where its season stands, and what to do next.

import { get, url } from "./api.js";
import { currentTerm, isRegionalKey, jobContext, mayWrite, withResult } from "./context.js";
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

/** The first of `terms`, up to one that fails the test. Terms come newest first. */
function latest(terms, test) {
  const end = terms.findIndex((term) => !test(term));
  return end < 0 ? terms : terms.slice(0, end);
}

/** When the cities and the seats of the present season came out. The zone may have had seasons before it. */
function stageTimes({ items }) {
  const ofSeats = latest(items, (term) => term.reveal !== "city");
  const ofCities = latest(items.slice(ofSeats.length), (term) => term.reveal === "city");
  return { cities: ofCities.at(-1)?.published_at, seats: ofSeats.at(-1)?.published_at };
}

/** When the job in force reached its stage. To change the portal's columns publishes it again, and does not count. */
function stageReachedAt({ items }, { job, reveal }) {
  const alike = latest(items, (term) => term.job === job && term.reveal === reveal);
  return new Date(alike.at(-1).published_at);
}

function stageList(jobs, publications) {
  const term = currentTerm(publications);
  const { cities, seats } = stageTimes(publications);
  const isAllotted = Boolean(term) || jobs.some((job) => job.status === "succeeded");
  const areSeatsOut = Boolean(term) && !areOnlyCitiesOut({ term });
  const stages = [
    ["Seats allotted", isAllotted, isAllotted && "Done"],
    ["Cities published", Boolean(term), term && (cities ? time(cities) : "With the seats")],
    ["Seats published", areSeatsOut, areSeatsOut && time(seats)],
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
    jobList(visit, zone),
  ]);
  const term = currentTerm(publications);
  const inForce = term && (await withResult(jobContext(visit, await get(url`jobs/${term.job}`, signal))));
  const isPassedOver = (job) => new Date(job.created_at) <= stageReachedAt(publications, term);
  const isSettled = (job) => term && (job.publication?.published_at || isPassedOver(job));
  const waiting = jobs.filter((job) => job.status !== "cancelled" && !isSettled(job));
  // Ids rise with time.
  const drafts = jobs.filter((job) => job.publication?.state === "draft" && (!term || job.id > term.job));
  return [
    h("h1", zone),
    stageList(jobs, publications),
    nextStepCard(visit, waiting, inForce),
    inForce && [inForceCard(inForce), lookupCard(inForce), regionsCard(inForce)],
    drafts.length > 0 && card("Drafts", note("They are not in force until they are published."), long("Drafts", jobColumns(visit), drafts, "", 5)),
    card("All jobs", allJobs),
    historyCard(publications, jobs),
    !isRegionalKey(visit.about) && logCard(zone, signal),
  ];
}
