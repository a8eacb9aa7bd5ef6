// The form for late changes.

import { url } from "./api.js";
import { changesByHand } from "./by-hand.js";
import { columnMenus } from "./columns.js";
import { h } from "./dom.js";
import { choice, entries, examTables, field, filePicker, sender, SHORTAGE_MODES, tableOptions, tick } from "./forms.js";
import { jobAddress } from "./names.js";
import { isOutOfForce } from "./publishing.js";
import { card, note } from "./widgets.js";

// The last job's form is kept, so that a revision that failed can be changed instead of typed again.
let kept = {};

/** `student` is the roll number of someone who is to be moved. */
export function reviseView(context, student) {
  if (kept.path !== context.path) kept = { path: context.path, ...build(context) };
  kept.form.querySelector("[autofocus]")?.removeAttribute("autofocus");
  if (student) kept.beginMove(student).autofocus = true;
  return [staleWarning(context.job), kept.form];
}

function staleWarning(job) {
  if (!isOutOfForce(job)) return null;
  const inForce = job.publication.job_in_force;
  const effect = job.publication.state === "draft"
    ? " The revision will have this draft's changes too. "
    : " The revision will lack every change that was published after this job. ";
  const cure = inForce && h("a", { href: `${jobAddress(inForce)}/revise` }, "Revise the job in force");
  const warning = h("strong", "You are about to revise a job that is not in force.");
  return h("div.alert", { role: "alert" }, h("p", warning, effect, cure));
}

function addTyped(data, { close_shifts: closedShifts = [], ...changes }) {
  // As fields, these add to a file of closed shifts. A tab is the one separator that nobody can type into a name.
  closedShifts.forEach(({ center, shift }) => data.append("close_shifts", `${center}\t${shift}`));
  // Any other file takes the place of the typed list of its kind, which would then be lost in silence.
  for (const list of Object.keys(changes)) {
    const file = data.get(list);
    if (file?.name) {
      throw new Error(
        `${file.name} and what you typed both change the same list. ` +
          "Revise with one, and revise the result with the other.",
      );
    }
  }
  if (!data.has("move_up")) data.set("move_up", "false");
  data.set("problem", new Blob([JSON.stringify(changes)]), "changes.json");
  return data;
}

function filesCard(overview) {
  return card(
    "Lists and files",
    h(
      "div.drops",
      filePicker("students", "Late students", "For a known roll number, give only what changes"),
      filePicker("centers", "New or changed centers", "Code, city, seats, rating"),
      overview.rooms && filePicker("rooms", "New or changed rooms", "Center code, room, seats"),
      overview.schools && filePicker("schools", "New or changed schools", "Code, and what changes, such as the count"),
      overview.schools && filePicker("barred_pairs", "New barred pairs", "School code, center code"),
      filePicker("cities", "Cities' positions", "For the map, or to find the nearest city"),
    ),
    overview.shifts && examTables({ picker: filePicker("close_shifts", "Shifts to close", "Center code, shift") }),
    h("details", h("summary", "Classes and headers"), h("div.stack", tableOptions(overview))),
    field(
      "Students who have withdrawn",
      h("textarea", { name: "remove_students", rows: 2 }),
      "One roll number on each line.",
    ),
  );
}

/** A revision of a draft has that draft's changes too, and moving up is one of them. */
function moveUpTick(job) {
  const label = tick("move_up", "Move students up into free seats in cities that they prefer, in order of priority");
  const hasMovedUp = job.changes?.some((change) => change.code === "move_up");
  label.control.checked = job.publication?.state === "draft" && Boolean(hasMovedUp);
  return label;
}

function optionsCard({ job, overview }) {
  const mode = ([value, label]) => choice("on_shortage", value, label, value === overview.options.on_shortage);
  return card(
    null,
    moveUpTick(job),
    h("fieldset", h("legend", "If seats run short"), Object.entries(SHORTAGE_MODES).map(mode)),
  );
}

function build(context) {
  const { job, overview, path } = context;
  const { area, send } = sender("Typed above");
  const byHand = changesByHand(context);
  const menus = columnMenus(url`preview?revises=${job.id}`, () => entries(form));
  function onsubmit(event) {
    event.preventDefault();
    send(async () => ({ path: `${path}/revise`, data: addTyped(await menus.complete(), await byHand.changes()) }));
  }
  const form = h(
    "form.stack",
    { onsubmit, onchange: menus.onchange },
    note("A revision is a new job. Everyone whose seat is still there keeps it, and this job stays as it is."),
    byHand.cards,
    filesCard(overview),
    menus.area,
    optionsCard(context),
    h("div.row", h("button.primary", "Revise")),
    area,
  );
  return { form, beginMove: byHand.beginMove };
}
