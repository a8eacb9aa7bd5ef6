// The form for late changes.

import { query, url } from "./api.js";
import { changesByHand } from "./by-hand.js";
import { kindChooser } from "./change-kinds.js";
import { columnMenus } from "./columns.js";
import { h } from "./dom.js";
import {
  choice,
  entries,
  examPickers,
  field,
  filePicker,
  letterheadFields,
  nameBox,
  sender,
  SHORTAGE_MODES,
  tableOptions,
  tick,
} from "./forms.js";
import { jobAddress } from "./names.js";
import { areOnlyCitiesOut, isInForce, isOutOfForce } from "./stages.js";
import { card, note } from "./widgets.js";

// The last job's form is kept, so that a revision that failed can be changed instead of typed again.
let kept = {};

/** `student` is the roll number of someone who is to be moved. Or `control` is the name of the one to start at. */
export function reviseView(context, student, control) {
  const key = `${context.path} ${keepsOnlyCities(context)}`;
  if (kept.key !== key) kept = { key, ...build(context) };
  const { form, beginMove, reveal } = kept;
  form.querySelector("[autofocus]")?.removeAttribute("autofocus");
  const start = student ? beginMove(student) : control && form.elements.namedItem(control);
  if (start) {
    reveal(start);
    start.autofocus = true;
  }
  return [staleWarning(context.job), form];
}

function keepsOnlyCities(context) {
  const { job } = context;
  return areOnlyCitiesOut(context) && (isInForce(job) || (job.publication.state === "draft" && Boolean(job.parent)));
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

/** A revision of a draft has that draft's changes too, and moving up is one of them. */
function moveUpTick(job) {
  const label = tick("move_up", "Move students up into free seats in cities that they prefer, in order of priority");
  const hasMovedUp = job.changes?.some((change) => change.code === "move_up");
  label.control.checked = job.publication?.state === "draft" && Boolean(hasMovedUp);
  return label;
}

const files = (title, ...pickers) => ({ title, content: h("div.drops", pickers) });

function kindsOfChange({ job, overview }, byHand) {
  const typed = (title, collector, content) => collector && { title, collector, content };
  const displacing = note("If the center is full, someone else must leave it. You will see who, before you publish.");
  const withdrawn = h("textarea", { name: "remove_students", rows: 4 });
  return {
    Centers: [
      typed("Close a center", byHand.closedCenters),
      typed("Close a city", byHand.closedCities),
      typed("Close a shift", byHand.closedShifts),
      typed("Close a room", byHand.closedRooms),
      typed("Change seats", byHand.resized),
      typed("Add a center", byHand.newCenters),
      files(
        "Many, from a file",
        filePicker("centers", "New or changed centers", "Code, city, seats, rating"),
        overview.rooms && filePicker("rooms", "New or changed rooms", "Center code, room, seats"),
        overview.shifts && filePicker("close_shifts", "Shifts to close", "Center code, shift"),
      ),
    ],
    Students: [
      typed("Move a student", byHand.moves, displacing),
      files("Add or correct students", filePicker("students", "Late students", "For a known roll number, give only what changes")),
      { title: "Withdraw students", content: field("Students who have withdrawn", withdrawn, "One roll number on each line.") },
      { title: "Fill free seats", content: moveUpTick(job) },
      overview.schools && files(
        "Change schools",
        filePicker("schools", "New or changed schools", "Code, and what changes, such as the count"),
        filePicker("barred_pairs", "New barred pairs", "School code, center code"),
      ),
    ],
    Exam: [
      { title: "Title and instructions", content: letterheadFields(overview) },
      files("Cities", filePicker("cities", "Cities' positions", "For the map, or to find the nearest city. It can give regions too.")),
      overview.shifts && files("Shifts, papers and needs", examPickers()),
    ],
  };
}

function citiesKeptCard() {
  return h(
    "section.card.next",
    h("h2", "Everyone keeps their city and shifts"),
    h("p", "Students have been told only those, so the centers are dealt anew. If a city can no longer hold its students, the revision stops and says where to add seats."),
    tick("allow_moves", "Allow moves: those who no longer fit may get another city or shift"),
  );
}

function optionsCard({ overview }, name) {
  const mode = ([value, label]) => choice("on_shortage", value, label, value === overview.options.on_shortage);
  return card(
    null,
    h("fieldset", h("legend", "If seats run short"), Object.entries(SHORTAGE_MODES).map(mode)),
    field("Name of the revision", name),
  );
}

function build(context) {
  const { job, overview, path } = context;
  const byHand = changesByHand(context);
  const kinds = kindChooser(kindsOfChange(context, byHand));
  const menus = columnMenus(url`preview?revises=${job.id}`, () => entries(form));
  const { area, send } = sender({ otherPlace: "Typed above", advise: menus.advise });
  const name = nameBox();
  const reading = card(null, h("details", h("summary", "Classes and headers"), h("div.stack", tableOptions(overview))));
  reading.hidden = true;

  function onchange(event) {
    if (event.target.type === "file") kinds.reveal(event.target);
    reading.hidden = !form.querySelector(".drop.filled");
    menus.onchange(event);
  }

  async function prepare() {
    const data = addTyped(await menus.complete(), await byHand.changes());
    // Left out, it would be as in the draft that is revised.
    if (keepsOnlyCities(context) && !data.has("allow_moves")) data.set("allow_moves", "false");
    return { path: `${path}/revise?${query({ name: name.value })}`, data };
  }

  function onsubmit(event) {
    event.preventDefault();
    // A browser cannot point to a control that is out of sight.
    const invalid = form.querySelector(":is(input, select):invalid");
    if (!invalid) return send(prepare);
    kinds.reveal(invalid);
    invalid.reportValidity();
  }

  const form = h(
    "form.stack",
    { onsubmit, onchange, novalidate: true },
    keepsOnlyCities(context)
      ? citiesKeptCard()
      : note("A revision is a new job. Everyone whose seat is still there keeps it, and this job stays as it is."),
    kinds.elements,
    menus.area,
    reading,
    optionsCard(context, name),
    h("div.row", h("button.primary", "Revise")),
    area,
  );
  return { form, beginMove: byHand.moves.begin, reveal: kinds.reveal };
}
