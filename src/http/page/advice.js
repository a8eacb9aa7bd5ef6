// A message's advice as buttons. The service words it as the command's flags, and each is turned into a choice on the form.

import { changed, COUNT_FIELDS, STATUS_FIELDS } from "./column-menus.js";
import { fill, h } from "./dom.js";
import { IGNORE, isFaultOf } from "./plan.js";
import { fieldInWords, menu } from "./widgets.js";

/** Flags that stand for a control of the form: its name, its value and the button's words. */
const CONTROLS = {
  "--exam": ["exam", "true", "read the shifts, papers and needs"],
  "--higher-is-better": ["higher_is_better", "true", "read the numbers as scores"],
  "--paper-classes": ["classes", "paper", "go by gender and disability"],
  "--number-of-classes 1": ["classes", "equal", "treat all students as equal"],
  "--on-repeat first": ["on_repeat", "first", "keep the first answer"],
  "--on-repeat latest": ["on_repeat", "latest", "keep the latest answer"],
  "--date-order day_first": ["date_order", "day_first", "read the day first"],
  "--date-order month_first": ["date_order", "month_first", "read the month first"],
};
const PER_PAPER = "--row-per-paper";
const FLAG = new RegExp(`--(column|word|sheet) "(.*?)=(\\w+)"|${PER_PAPER}|${Object.keys(CONTROLS).join("|")}`, "g");
/** Flags that follow each other go together. */
const OFFER = new RegExp(`(?:${FLAG.source})(?: (?:${FLAG.source}))*`, "g");
/** It stands for a column that the officer is to name. */
const ANY_COLUMN = /^--column "HEADER=(\w+)"$/;
const SIGNS = { "+": "add", "*": "multiply" };

const labelOf = (column) => column.header || `column ${column.column}`;
const columnCalled = ({ table }, label) => table?.columns.find((column) => labelOf(column) === label);
const canHold = ({ table }, field) => field === IGNORE || table?.fields?.includes(field);

// A step is its `words`, and the function that `take`s it. A flag that fits nothing on this form has none.

function controlStep({ form }, name, value, words) {
  const control = form.querySelector(`select[name="${name}"], input[name="${name}"][value="${value}"]`);
  function take() {
    if (control.matches("select")) control.value = value;
    else control.checked = true;
    control.closest("details")?.setAttribute("open", "");
  }
  return control && { words, take };
}

/** `subject` is a header, or several with a sign between them. */
function columnStep({ readings, choices }, subject, field) {
  const isWhole = readings.some((reading) => columnCalled(reading, subject));
  const sign = !isWhole && Object.keys(SIGNS).findLast((it) => subject.includes(it));
  const labels = sign ? subject.split(sign) : [subject];
  const reading = readings.find((it) => canHold(it, field) && labels.every((label) => columnCalled(it, label)));
  function take() {
    for (const label of labels) {
      choices.setTable(reading, ({ columns, combine }) => ({
        columns: changed(columns, columnCalled(reading, label), { field, words: undefined }),
        combine: sign ? { ...combine, [field]: COUNT_FIELDS.includes(field) ? SIGNS[sign] : "join" } : combine,
      }));
    }
  }
  const names = labels.map((label) => `“${label}”`).join(sign === "*" ? " × " : " + ");
  return reading && { words: field === IGNORE ? `pass over ${names}` : `read ${names} as ${fieldInWords(field)}`, take };
}

/** `subject` is a header and a word of its column, with a colon between them. */
function wordStep({ readings, choices }, subject, meaning) {
  const columnIn = ({ table }) => table?.columns.find((column) => subject.startsWith(`${labelOf(column)}:`));
  const reading = readings.find(columnIn);
  if (!reading) return null;
  const column = columnIn(reading);
  const word = subject.slice(labelOf(column).length + 1);
  const field = STATUS_FIELDS.includes(column.read_as) ? column.read_as : "active";
  const take = () =>
    choices.setTable(reading, ({ columns }) => ({
      columns: changed(columns, column, { field, words: { ...columns[column.column]?.words, [word]: meaning } }),
    }));
  return { words: `count “${word}” as ${meaning}`, take };
}

function sheetStep({ readings, choices }, name, list) {
  const reading = readings.find(({ sheet }) => sheet.sheet === name);
  const take = () => choices.setSheet(reading, { list });
  return reading && { words: `read the sheet “${name}” as ${fieldInWords(list)}`, take };
}

function perPaperStep({ readings, choices }) {
  const reading = readings.find(({ list, table }) => list === "students" && table);
  const take = () => choices.setTable(reading, () => ({ shape: "row_per_paper" }));
  return reading && { words: "read a row for each paper", take };
}

function stepOf(context, [flag, kind, subject, value]) {
  if (kind) return { column: columnStep, word: wordStep, sheet: sheetStep }[kind](context, subject, value);
  return flag === PER_PAPER ? perPaperStep(context) : controlStep(context, ...CONTROLS[flag]);
}

function button({ reread }, words, take) {
  function onclick({ target }) {
    take();
    fill(target.closest(".advice"), h("span.note", { role: "status" }, "Done. Send the form again."));
    reread();
  }
  return h("button", { type: "button", onclick }, words[0].toUpperCase() + words.slice(1));
}

function offerButton(context, offer) {
  const steps = [...offer.matchAll(FLAG)].map((flag) => stepOf(context, flag));
  if (!steps.every(Boolean)) return null;
  return button(context, steps.map((step) => step.words).join(", and "), () => steps.forEach((step) => step.take()));
}

/** A menu of the columns that are not used, and the button that gives the chosen one this field. */
function anyColumnButton(context, field) {
  const reading = context.readings.find((it) => it.table && canHold(it, field));
  const unused = reading?.table.columns.filter((column) => ["ignored", "kept"].includes(column.read_as)) ?? [];
  if (field === IGNORE || unused.length === 0) return null;
  const options = unused.map((column) => [labelOf(column), labelOf(column)]);
  const columns = menu(`The column to read as ${fieldInWords(field)}`, options, null, () => {});
  // The form would take this for a choice, and draw the menu anew.
  columns.addEventListener("change", (event) => event.stopPropagation());
  const take = () => columnStep({ ...context, readings: [reading] }, columns.value, field).take();
  return h("span.row", columns, button(context, `read it as ${fieldInWords(field)}`, take));
}

/**
 * `finding` is a fault or a warning. `context` has the `readings` of the `form`'s sheets, the officer's `choices`, and
 * `reread`, which has the files read again.
 */
export function adviceButtons(finding, context) {
  // Two tables may have the same header, so the one that the message is about comes first.
  const isMeant = ({ sheet }) => isFaultOf(finding, sheet) || finding.message.includes(sheet.sheet ?? sheet.name);
  const own = { ...context, readings: context.readings.toSorted((a, b) => isMeant(b) - isMeant(a)) };
  const message = finding.message.replace("day_first or month_first", "day_first, or --date-order month_first");
  const buttons = [...new Set(message.match(OFFER))].map((offer) => {
    const field = offer.match(ANY_COLUMN)?.[1];
    return field ? anyColumnButton(own, field) : offerButton(own, offer);
  });
  return buttons.some(Boolean) && h("div.row.advice", buttons);
}
