// Puts a job in force, takes it out, and says which job is.

import { get, post, query, url } from "./api.js";
import { currentTerm } from "./context.js";
import { fill, h, reload, time } from "./dom.js";
import { choice } from "./forms.js";
import { countsInWords } from "./moves.js";
import { isolated, jobAddress, jobLink, namedJobLink, shortId } from "./names.js";
import { areOnlyCitiesOut, isInForce, isOutOfForce } from "./stages.js";
import { inPageTerms } from "./terms.js";
import { action, card, dialog, long, note, STATES, text } from "./widgets.js";

const REVEALS = {
  city: ["Cities only", "Students learn their city and shifts. You can still change the centers, and publish the seats later."],
  seat: ["Centers and seats", "Students learn everything on their admit card."],
};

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

/** The kept columns of both lists. Each has the `name` by which to publish it, and a `label`. */
function portalColumns({ overview, term }) {
  const { kept_columns: ofStudents = [], kept_center_columns: ofCenters = [] } = overview;
  const published = term?.columns ?? [];
  function column(list, header, label) {
    const name = `${list}:${header}`;
    // A publication leaves the list out where only one had the header.
    const isInBoth = ofStudents.includes(header) && ofCenters.includes(header);
    return { name, label, isPublished: published.includes(name) || (!isInBoth && published.includes(header)) };
  }
  return [
    ...ofStudents.map((header) => column("students", header, header)),
    ...ofCenters.map((header) => column("centers", header, `${header} of the center`)),
  ];
}

export function portalColumnsInWords(context) {
  const columns = portalColumns(context);
  if (columns.length === 0) return null;
  const labels = columns.filter((column) => column.isPublished).map((column) => column.label);
  return labels.length > 0 ? ["The portal also gets: ", isolated(labels.join(", ")), "."] : "The portal gets no kept column.";
}

function cautionList(cautions) {
  if (cautions.length === 0) return h("p", "allot finds nothing that should hold this job back.");
  const items = cautions.map((caution) => h("li", inPageTerms(caution.message)));
  return h("div.alert", h("h3", "Weigh this first"), h("ul.changes", { "aria-label": "Cautions" }, items));
}

/** `chosen` is ticked at first. */
function revealChoices(chosen) {
  const one = ([value, [title, effect]]) => choice("reveal", value, h("span", title, h("div.note", effect)), value === chosen);
  return h("fieldset", h("legend", "What students are told"), Object.entries(REVEALS).map(one));
}

function columnChoices(context) {
  const box = ({ name, isPublished }) => h("input", { type: "checkbox", name: "column", value: name, checked: isPublished });
  const ticks = portalColumns(context).map((column) => h("label.choice", box(column), isolated(column.label)));
  return ticks.length > 0 && h(
    "fieldset",
    h("legend", "Kept columns that the portal may see"),
    note("Anyone who knows a roll number may get to see these."),
    h("div.row.menus", ticks),
  );
}

/** The dialog's choices as a query. A header may have a comma, so each is quoted. */
function release(form) {
  const data = new FormData(form);
  const columns = data.getAll("column").map((header) => `"${header.replaceAll('"', '""')}"`);
  return query({ reveal: data.get("reveal"), columns: columns.join(",") });
}

/** `publish` is given the query. `reveal` is the choice to offer first, by default that of the zone's stage. */
async function askToPublish(shown, publish, reveal) {
  const { job, path } = shown;
  // Someone else may have published since this view was drawn.
  const [publications, cautions] = await Promise.all([get(url`zones/${job.zone}/publications`), get(`${path}/cautions`)]);
  const context = { ...shown, term: currentTerm(publications) };
  const replaced = context.term?.job !== job.id && context.term?.job;
  const moves = replaced && (await get(path + url`/moves?against=${replaced}&limit=1`));
  // Seats that are out cannot be hidden again. A solve of its own starts the season anew.
  const canHide = !context.term || areOnlyCitiesOut(context) || (replaced && !job.parent && !job.publication?.published_at);
  // After a withdrawal, the stage is that of the job that was withdrawn.
  const stage = publications.items[0]?.reveal ?? "seat";
  dialog({
    title: `Publish ${job.name ? `“${job.name}”` : `job ${shortId(job.id)}`} for ${job.zone}`,
    content: [
      moves && h("p", `It replaces job ${shortId(replaced)}: ${countsInWords(context, moves.counts)}.`),
      cautionList(cautions.items),
      canHide && revealChoices(reveal ?? stage),
      columnChoices(context),
    ],
    button: "Publish now",
    submit: (form) => publish(release(form)),
  });
}

const publisher = ({ path }) => (choices) => post(`${path}/publish?${choices}`).then(reload);

/** For the job in force, while only its cities are out. */
export const revealButton = (context) =>
  action("Publish the seats", () => askToPublish(context, publisher(context), "seat"), ".primary");

function publishControls(context) {
  const { job } = context;
  const refusal = h("div.outcome");

  async function showRefusal(choices) {
    const { in_force: inForce } = await get(url`zones/${job.zone}/publications`);
    const loss = inForce
      ? ["It does not build on ", jobLink(inForce), " as that is now in force, and could undo what students have been told."]
      : "The job that it builds on is no longer in force.";
    const cure = inForce && h("a", { href: `${jobAddress(inForce)}/revise` }, "Revise the job in force instead");
    const alert = h(
      "div.alert",
      { role: "alert", tabindex: -1 },
      h("p", h("strong", "This job was not published. "), loss),
      h("div.row", cure, action("Publish it anyway", () => publisher(context)(`${choices}&insist=true`))),
    );
    fill(refusal, alert);
    return alert;
  }

  async function publish(choices) {
    try {
      await publisher(context)(choices);
    } catch (error) {
      if (error.code === "base_not_in_force") return showRefusal(choices);
      throw error;
    }
  }

  const inForce = job.publication?.job_in_force;
  const effect = inForce
    ? ["Publishing puts this job in force, in place of ", jobLink(inForce), "."]
    : "Publish the job that students are to go by: their cities first, or their seats at once.";
  return [h("div.row", action("Publish", () => askToPublish(context, publish), ".primary"), note(effect)), refusal];
}

function inForceControls(context) {
  const { job, path, canWrite } = context;
  async function withdraw() {
    const question = `Withdraw this job? No student of ${job.zone} has a seat in force until you publish again.`;
    if (!confirm(question)) return;
    await post(`${path}/withdraw`);
    reload();
  }
  const isEarly = areOnlyCitiesOut(context);
  const since = h(
    "div",
    h("p", h("strong", "This job is in force"), isEarly && " for cities and shifts", `, since ${time(job.publication.published_at)}.`),
    note(isEarly && "Students have not been told their centers. ", context.term && portalColumnsInWords(context)),
  );
  const buttons = [
    isEarly && revealButton(context),
    portalColumns(context).length > 0 && action("Change the portal's columns", () => askToPublish(context, publisher(context))),
    action("Withdraw", withdraw),
  ];
  return h("div.row.ends", since, canWrite && h("div.row", buttons));
}

export function publishingCard(context) {
  if (isInForce(context.job)) return card(null, inForceControls(context));
  return context.canWrite && card(null, publishControls(context));
}

/** Nothing for a zone that has never published. The names come from `jobs`. */
export function historyCard({ items }, jobs) {
  function end({ job, ended_at: ended, replaced_by: successor }) {
    if (!ended) return h("span.status.in_force", STATES.in_force);
    const how = successor === job ? "Published again" : successor ? ["Replaced by ", jobLink(successor)] : STATES.withdrawn;
    return [time(ended), h("div.note", how)];
  }
  const columns = [
    text("Job", (row) => namedJobLink(jobs.find((job) => job.id === row.job) ?? { id: row.job })),
    text("Students were told", (row) => REVEALS[row.reveal ?? "seat"][0]),
    text("Published", (row) => time(row.published_at)),
    text("Until", end),
  ];
  return items.length > 0 && card("What was in force", long("Publications", columns, items, "", 10));
}
