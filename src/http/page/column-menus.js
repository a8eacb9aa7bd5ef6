// The first rows of a table, under a menu and a tick for each column, and the questions that its columns raise.

import { h } from "./dom.js";
import { columnOf, IGNORE, plannedTable } from "./plan.js";
import { fieldInWords, inlineField, menu, note } from "./widgets.js";

export const MAX_COLUMNS = 60;
const MAX_KNOWN_WORDS = 20;
const CAN_KEEP = ["students", "centers"];
export const STATUS_FIELDS = ["active", "withdrawn"];
const MEANINGS = [["in", "in"], ["out", "out"]];
/** These have a column for each city, shift, paper or facility, so several of them are no question. */
const MATRIX_FIELDS = ["rank_of_city", "in_city", "seats_in_shift", "paper_in_shift", "writes_paper", "has_facility", "needs_facility"];
export const COUNT_FIELDS = ["capacity", "center_seats", "room_seats", "room_count", "students"];
const WAYS_FOR_COUNTS = [["", "not combined"], ["add", "added"], ["multiply", "multiplied"]];
const WAYS_FOR_TEXT = [["", "not combined"], ["join", "joined"]];

const inQuotes = (columns) => new Intl.ListFormat("en").format(columns.map((column) => `“${column.name}”`));

/** Each column with its `name` and `field`, and its entries in the plan that was `sent` and in the complete one. */
function columnsOf({ sheet, list, table, decided }, { sent, errors, isRefused }) {
  const planned = plannedTable(sent, sheet, list);
  return table.columns.slice(0, MAX_COLUMNS).map((column) => {
    const entriesIn = (it) => it?.columns?.filter((entry) => columnOf(entry, table) === column) ?? [];
    const [stated, complete] = [entriesIn(planned), entriesIn(decided)];
    const isUnread = ["ignored", "kept"].includes(column.read_as);
    // A fault can stop allot before it reads a column as it was told to.
    const isStopped = isRefused || (isUnread && errors.length > 0);
    const field = (isStopped && stated[0]?.field) || (isUnread ? IGNORE : column.read_as);
    const isUnique = column.header && table.columns.filter((it) => it.header === column.header).length === 1;
    const name = isUnique ? column.header : `${column.header} column ${column.column}`.trim();
    const ofField = (entries) => entries.find((entry) => entry.field === field);
    return { ...column, name, field, isTicked: stated.some((it) => it.keep), stated: ofField(stated), entry: ofField(complete) };
  });
}

/** The choice's columns, with `change` made to one of them. */
export const changed = (columns, { column }, change) => ({ ...columns, [column]: { ...columns[column], ...change } });

function fieldMenu(column, fields, title, choose) {
  const inWords = (field) => (field !== IGNORE ? fieldInWords(field) : column.kept ? "only kept" : "not used");
  const options = [...new Set([...fields, column.field])].map((field) => [field, inWords(field)]);
  const setField = (field) => choose(({ columns }) => ({ columns: changed(columns, column, { field, words: undefined }) }));
  return menu(`${title}: ${column.name} holds`, options, column.field, setField);
}

function keepTick(column, title, choose) {
  const box = h("input", {
    type: "checkbox",
    "aria-label": `Keep ${title}: ${column.name}`,
    checked: column.kept || column.isTicked,
    // A revision keeps its parent's columns unasked.
    disabled: column.kept && !column.isTicked,
    onchange: () => choose(({ columns }) => ({ columns: changed(columns, column, { keep: box.checked }) })),
  });
  return h("label.choice", box, "Keep");
}

/** The columns that share a field, where the officer or allot has more in mind than to read each of them. */
function groupsToCombine(columns) {
  const canCombine = ({ field, entry }) => ![IGNORE, ...STATUS_FIELDS, ...MATRIX_FIELDS].includes(field) && !entry?.of;
  const candidates = columns.filter(canCombine);
  return [...new Set(candidates.map((column) => column.field))]
    .map((field) => candidates.filter((column) => column.field === field))
    .filter((group) => group.length > 1 && group.some((column) => column.stated || column.entry?.combine));
}

function combineMenu(group, title, choose) {
  const [{ field, stated, entry }] = group;
  const words = `For the ${fieldInWords(field)}, ${inQuotes(group)} are`;
  const ways = COUNT_FIELDS.includes(field) ? WAYS_FOR_COUNTS : WAYS_FOR_TEXT;
  const setWay = (way) =>
    choose(({ columns, combine }) => ({
      columns: group.reduce((all, column) => changed(all, column, { field }), columns),
      combine: { ...combine, [field]: way },
    }));
  return h("div.row", inlineField(words, menu(`${title}: ${words}`, ways, stated?.combine ?? entry?.combine ?? "", setWay)));
}

function wordMenus(column, title, choose) {
  const { field, stated, entry } = column;
  const answers = stated?.words ?? {};
  const isShown = ([word, meaning], at) => at < MAX_KNOWN_WORDS || meaning === null || Object.hasOwn(answers, word);
  // An answer must not move its menu.
  const words = Object.entries({ ...answers, ...entry?.words }).sort(([a], [b]) => a.localeCompare(b)).filter(isShown);
  function wordMenu([word, meaning]) {
    const answer = (chosen) =>
      choose(({ columns }) => ({
        columns: changed(columns, column, { field, words: { ...columns[column.column]?.words, [word]: chosen } }),
      }));
    const options = meaning === null ? [["", "in or out?"], ...MEANINGS] : MEANINGS;
    const control = menu(`${title}: ${column.name}: ${word} means`, options, meaning ?? "", answer);
    if (meaning === null) [control.ariaInvalid, control.firstChild.disabled] = ["true", true];
    return inlineField(h("bdi", word || "(blank)"), control);
  }
  const legend = `Which rows take part, by “${column.name}”`;
  return words.length > 0 && h("fieldset", h("legend.note", legend), h("div.row.menus", words.map(wordMenu)));
}

function paperTick({ list, decided }, columns, title, choose) {
  const isPerPaper = decided?.shape === "row_per_paper";
  const couldBe = list === "students" && decided?.shape !== "row_per_choice" && columns.some((it) => it.field === "paper");
  const words = "A student has a row for each paper";
  const box = h("input", {
    type: "checkbox",
    "aria-label": `${title}: ${words}`,
    checked: isPerPaper,
    onchange: () => choose(() => ({ shape: box.checked ? "row_per_paper" : "row_per_id" })),
  });
  return (isPerPaper || couldBe) && h("div.row", h("label.choice", box, words));
}

/** An officer who has taken the tick away is not asked again. */
function namesOffer(reading, columns, choices) {
  const chosen = choices.ofTable(reading)?.columns ?? {};
  const isUnasked = ({ column, field, kept }) => field === IGNORE && !kept && chosen[column]?.keep === undefined;
  const names = columns.filter((column) => reading.table.name_columns?.includes(column.header) && isUnasked(column));
  if (names.length === 0) return null;
  function keep(event) {
    for (const name of names) choices.setTable(reading, (it) => ({ columns: changed(it.columns, name, { keep: true }) }));
    event.target.dispatchEvent(new Event("change", { bubbles: true }));
  }
  return h(
    "div.row.ends.offer",
    h("p", `The names in ${inQuotes(names)} are not stored. Keep them for the papers, and to find a student by name.`),
    h("button", { type: "button", onclick: keep }, "Keep the names"),
  );
}

export function tableMenus(reading, title, context) {
  const { list, table } = reading;
  const fields = table.fields ?? [];
  const columns = columnsOf(reading, context);
  const choose = (change) => context.choices.setTable(reading, change);
  const controls = (column) => [
    fieldMenu(column, fields, title, choose),
    Boolean(column.header) && CAN_KEEP.includes(list) && keepTick(column, title, choose),
    column.basis === "cells" && note("Guessed from its cells"),
  ];
  const head = h(
    "thead",
    h("tr", columns.map((column) => h("td", controls(column)))),
    h("tr", columns.map((column) => h("th", { scope: "col" }, column.header || column.column))),
  );
  const row = (cells) => h("tr", cells.slice(0, MAX_COLUMNS).map((cell) => h("td", cell)));
  return [
    h(
      "div.scroll",
      { tabindex: 0, role: "region", "aria-label": `First rows of ${title}` },
      h("table", head, h("tbody", (table.first_rows ?? []).map(row))),
    ),
    namesOffer(reading, columns, context.choices),
    groupsToCombine(columns).map((group) => combineMenu(group, title, choose)),
    columns.filter((column) => STATUS_FIELDS.includes(column.field)).map((column) => wordMenus(column, title, choose)),
    paperTick(reading, columns, title, choose),
  ];
}
