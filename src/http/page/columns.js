// The card "Columns": how the form's files are read, by a plan that its menus edit.

import { adviceButtons } from "./advice.js";
import { upload } from "./api.js";
import { passingChoices, rememberedChoices, sheetId } from "./choices.js";
import { fill, h } from "./dom.js";
import { ONE_SITTING } from "./forms.js";
import { PLAN_NAME, planFile } from "./plan-file.js";
import { EMPTY_PLAN, isFaultOf, namesWhatIsAbsent, sheetReadings, withColumnChoices, withSheetChoices } from "./plan.js";
import { sheetMenus } from "./sheet-menus.js";
import { inPageTerms } from "./terms.js";
import { card, note, sheetTitle, warnings } from "./widgets.js";

// A text file is previewed by its start, so that a large one is uploaded only once.
const PREVIEWED_BYTES = 8 << 20;
// The choices for one table can bring others to light, such as an exam's shifts, which have choices too.
const COLUMN_ROUNDS = 2;
const NOTHING = { sheets: [], tables: [], lists: [], warnings: [], errors: [], plan: null, sent: EMPTY_PLAN };
/** The form's controls that bear on the reading. */
const SETTINGS = [
  "classes",
  "class_order",
  "priority_by",
  "date_order",
  "on_repeat",
  "higher_is_better",
  "encoding",
  "headers",
  "exam",
  "number_seats",
  "within_city",
  "max_per_center",
  "min_per_center",
  "on_shortage",
  "keep_to_region",
];
const SHEET_FAULTS = ["missing_table", "ambiguous_sheet"];
const READING_FAULTS = [...SHEET_FAULTS, "missing_column", "ambiguous_column", "unknown_word", "unreadable_file", "invalid_plan"];

const isTable = (value) => value instanceof File && value.name && value !== ONE_SITTING && !/\.json/i.test(value.name);
const isCut = (file) => file.size > PREVIEWED_BYTES && /\.(csv|tsv|txt)$/i.test(file.name);
const tableFiles = (data) => [...data].filter(([, value]) => isTable(value));

async function startOf(file) {
  if (!isCut(file)) return file;
  const bytes = new Uint8Array(await file.slice(0, PREVIEWED_BYTES).arrayBuffer());
  const end = bytes.lastIndexOf(10) + 1;
  // A line of UTF-16 may end one byte later.
  return new File([bytes.subarray(0, bytes[end] === 0 && end % 2 ? end + 1 : end)], file.name);
}

function withPlan(data, plan) {
  const text = JSON.stringify(plan);
  if (text === JSON.stringify(EMPTY_PLAN)) data.delete("plan");
  else data.set("plan", new Blob([text]), PLAN_NAME);
  return data;
}

/** Previews one state of the form, and only once by each plan. */
function previewer(path, data) {
  const answers = new Map();
  async function ask(plan) {
    const sent = new FormData();
    for (const [name, value] of data) sent.append(name, value instanceof File ? await startOf(value) : value);
    const preview = await upload(path, withPlan(sent, plan));
    // The officer did not choose that file, and a plan that named it would ask for it next year.
    const isChosen = ({ file }) => data.get(file) !== ONE_SITTING;
    if (preview.plan) preview.plan.tables = preview.plan.tables.filter(isChosen);
    return { ...preview, sheets: preview.sheets.filter(isChosen), sent: plan };
  }
  async function by(plan) {
    const key = JSON.stringify(plan);
    if (!answers.has(key)) answers.set(key, ask(plan));
    return answers.get(key).catch((error) => {
      answers.delete(key);
      throw error;
    });
  }
  return { files: tableFiles(data), by };
}

/** The preview by `base` and the choices. These go by sheets and headers, which only the readings before it give. */
async function previewAsChosen(previews, { base, choices }, isLenient) {
  if (!previews.files.length) return NOTHING;
  let preview = await previews.by(base);
  const { sheets } = preview;
  for (const edit of [withSheetChoices, ...Array(COLUMN_ROUNDS).fill(withColumnChoices)]) {
    if (!preview.plan) break;
    const next = await previews.by(edit(preview.sent, preview, choices, isLenient));
    // The menus must outlast a choice that allot refuses, so that it can be taken back.
    if (!next.plan) return { ...preview, errors: next.errors, sent: next.sent, isRefused: true };
    preview = { ...next, sheets };
  }
  return preview;
}

/** The faults that the menus can mend. Those of single rows wait until the form is sent. */
function readingFaults({ errors }, hasSavedPlan) {
  // Between one file and the next, a table is missing as a matter of course.
  const isPremature = (fault) => fault.code === "missing_table" && !fault.file && !hasSavedPlan;
  const isOfReading = (fault) => READING_FAULTS.includes(fault.code) || (hasSavedPlan && fault.code === "invalid_option");
  return errors.filter((fault) => isOfReading(fault) && !isPremature(fault));
}

/** Whether the menus of this sheet may be the cure. */
function isInQuestion({ sheet, table }, fault) {
  if (SHEET_FAULTS.includes(fault.code)) return !table;
  return fault.code === "missing_column" && isFaultOf(fault, sheet);
}

/** The menus show which columns are ignored, so of that warning only its offers are left. */
function besideTheMenus(warning) {
  if (warning.code !== "ignored_columns") return [warning];
  return warning.message.split(/ (?=To have )/).slice(1).map((message) => ({ ...warning, message }));
}

function faultList(faults, advise, cure) {
  const place = ({ file, sheet }) => file && [h("strong", sheetTitle(file, sheet)), ": "];
  const line = (fault) => h("div", h("p", place(fault), inPageTerms(fault.message)), advise(fault));
  return faults.length > 0 && h("div.alert", { role: "alert" }, faults.map(line), cure);
}

/** A plan has every setting for the tables, but not the solver's options, which decide whether schools and regions are read. */
function commandLine(data) {
  const within = data.get("within_city");
  const flags = [`--plan ${PLAN_NAME}`, within && `--within-city ${within}`, data.has("keep_to_region") && "--keep-to-region"];
  return note("The same on the command line: ", h("code", flags.filter(Boolean).join(" ")));
}

/** Draws `area` anew, and leaves the keyboard where it was. */
function redrawn(area, content) {
  const focused = area.contains(document.activeElement) && document.activeElement.ariaLabel;
  fill(area, content);
  if (focused) [...area.querySelectorAll("[aria-label]")].find((control) => control.ariaLabel === focused)?.focus();
}

/**
 * Shows how the form's files are read, and again whenever the form changes. `entries` gives the form's data, and
 * `complete` that data with the plan. `advise` gives the buttons for a fault or a warning.
 */
export function columnMenus(path, entries) {
  const own = { base: EMPTY_PLAN, choices: rememberedChoices() };
  const unfolded = new Set();
  let source = own;
  // Whether allot may guess in place of what a saved plan names and the files lack.
  let isLenient = false;
  let previews = previewer(path, new FormData());
  let latest = Promise.resolve(NOTHING);
  let readings = [];

  const file = planFile(completePlan, usePlan);
  const [menus, command] = [h("div.stack.sheets"), h("div.outcome")];
  const promise = h("span", "This browser remembers both.");
  const introduction = note(
    "allot reads your files as below. Correct any menu that is wrong. ",
    "Tick Keep on a column, such as the names, to store it with the job and have it on lists and papers. ",
    promise,
  );
  const area = h("div.reading", { hidden: true }, card("Columns", introduction, menus, file.element, command));

  const advise = (finding) =>
    adviceButtons(finding, { readings, choices: source.choices, form: area.closest("form"), reread: readFormAgain });

  function draw(preview, faults) {
    const cutParts = previews.files.filter(([, it]) => isCut(it)).map(([part]) => part);
    const context = { ...preview, ...source, unfolded, cutParts, refresh, redraw: () => draw(preview, faults) };
    const canRelent = source !== own && preview.plan !== null && namesWhatIsAbsent(preview.sent, preview);
    redrawn(menus, [
      readings.map((reading) => sheetMenus(reading, context)),
      faultList(faults, advise, canRelent && h("button", { type: "button", onclick: relent }, "Let allot guess where the plan does not fit")),
      warnings({ warnings: preview.warnings.flatMap(besideTheMenus) }, advise),
    ]);
  }

  function show(preview) {
    const faults = readingFaults(preview, source !== own);
    readings = sheetReadings(preview);
    if (!preview.isRefused) source.choices.rememberSheets(readings);
    const inQuestion = readings.filter((reading) => faults.some((fault) => isInQuestion(reading, fault)));
    inQuestion.forEach(({ sheet }) => unfolded.add(sheetId(sheet)));
    draw(preview, faults);
    const isAsGuessed = preview.sent.tables.length === 0;
    fill(command, !isAsGuessed && commandLine(entries()));
    promise.hidden = source !== own;
    file.save.hidden = !preview.plan || Boolean(preview.isRefused);
    area.hidden = readings.length === 0 && faults.length === 0 && source === own;
    area.ariaBusy = null;
  }

  function refresh() {
    const asked = (latest = previewAsChosen(previews, source, isLenient));
    area.ariaBusy = "true";
    // Whatever keeps a file from being previewed is said when the form is sent.
    asked.catch(() => NOTHING).then((preview) => asked === latest && show(preview));
    return asked;
  }

  function hasOtherFiles() {
    const files = tableFiles(entries());
    return files.length !== previews.files.length || files.some(([, it], at) => it !== previews.files[at][1]);
  }

  function readFormAgain() {
    if (hasOtherFiles()) isLenient = false;
    previews = previewer(path, entries());
    refresh();
  }

  function relent() {
    isLenient = true;
    refresh();
  }

  function usePlan(plan) {
    source = plan ? { base: plan, choices: passingChoices() } : own;
    isLenient = false;
    refresh();
  }

  function onchange({ target }) {
    if (area.contains(target)) refresh();
    else if (target.type === "file" || SETTINGS.includes(target.name)) readFormAgain();
  }

  /** Without a reading, the officer's choices would be dropped in silence. */
  function settled() {
    // A box that was opened and closed again has lost its file, with no event.
    if (hasOtherFiles()) readFormAgain();
    return latest.catch(refresh);
  }

  async function completePlan() {
    const { plan, isRefused } = await settled();
    if (!plan || isRefused) throw new Error("There is no plan to save, since the files could not be read.");
    return plan;
  }

  async function complete() {
    const { sent } = await settled();
    return withPlan(entries(), sent);
  }

  return { area, onchange, complete, advise };
}
