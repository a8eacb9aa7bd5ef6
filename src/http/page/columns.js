// The first rows of each chosen file, under a menu and a tick for each column.

import { upload } from "./api.js";
import { fill, h } from "./dom.js";
import { card, note, warnings } from "./widgets.js";

// A text file is previewed by its start, so that a large one is uploaded only once.
const PREVIEWED_BYTES = 8 << 20;
const MAX_COLUMNS = 60;
const NOTHING = { tables: [], warnings: [], errors: [], choices: [] };
const SWITCHES = ["paper_classes", "higher_is_better", "exam"];
const SETTINGS = [
  "column",
  "keep",
  "class_order",
  "priority_by",
  "date_order",
  "on_repeat",
  "encoding",
  "number_of_classes",
  "within_city",
  "max_per_center",
  "min_per_center",
];
const CAN_KEEP = ["students", "centers"];

/** One kind of choice about columns, by header. It is remembered for all tables with these headers, and no cell is. */
function memory(kind) {
  function key(table) {
    const headers = table.columns.map((column) => column.header).filter(Boolean);
    return `${kind} ${JSON.stringify([table.holds, ...headers])}`;
  }
  const get = (table) => new Map(JSON.parse(localStorage.getItem(key(table)) ?? "[]"));
  return {
    get,
    set: (table, header, value) => localStorage.setItem(key(table), JSON.stringify([...get(table).set(header, value)])),
    forget: (table) => localStorage.removeItem(key(table)),
  };
}

const menuChoices = memory("columns");
const keepChoices = memory("keep");
const MEMORIES = [menuChoices, keepChoices];

/** `keep` is a list with commas, in which a header is quoted as a cell of a CSV is. */
const listItem = (text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** The remembered choices for `tables`, each as a field's name and its value. */
function choicesFor(tables) {
  const fields = [];
  for (const table of tables) {
    for (const [header, field] of menuChoices.get(table)) {
      fields.push(["column", `${table.holds}:${header}=${field}`]);
    }
    for (const [header, isKept] of keepChoices.get(table)) {
      if (isKept) fields.push(["keep", listItem(`${table.holds}:${header}`)]);
    }
  }
  return fields;
}

async function startOf(file) {
  if (file.size <= PREVIEWED_BYTES || !/\.(csv|tsv|txt)$/i.test(file.name)) return file;
  const bytes = new Uint8Array(await file.slice(0, PREVIEWED_BYTES).arrayBuffer());
  const end = bytes.lastIndexOf(10) + 1;
  // A line of UTF-16 may end one byte later.
  return new File([bytes.subarray(0, bytes[end] === 0 && end % 2 ? end + 1 : end)], file.name);
}

async function preview(path, data, choices) {
  const sent = new FormData();
  for (const [name, value] of data) sent.append(name, value instanceof File ? await startOf(value) : value);
  choices.forEach(([name, value]) => sent.append(name, value));
  return upload(path, sent);
}

const shellWord = (text) => (/^[\w.:=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

/** The command's flags for the same reading. */
function flags(data, choices) {
  const flag = (name) => `--${name.replaceAll("_", "-")}`;
  const given = [...data, ...choices];
  return [
    ...given.filter(([name]) => SWITCHES.includes(name)).map(([name]) => flag(name)),
    ...given.filter(([name, value]) => SETTINGS.includes(name) && value !== "").map(([name, value]) => `${flag(name)} ${shellWord(value)}`),
  ].join(" ");
}

function inWords(field, column) {
  if (field === "ignore") return column.kept ? "only kept" : "not used";
  return field.replaceAll("_", " ").replace(/(\d+)$/, " $1");
}

const columnLabel = (table, column) => `${table.file}: ${column.header || `column ${column.column}`}`;

function menu(table, column) {
  const current = ["ignored", "kept"].includes(column.read_as) ? "ignore" : column.read_as;
  const fields = new Set([...table.fields, current]);
  const option = (field) => h("option", { value: field, selected: field === current }, inWords(field, column));
  return h("select", {
    "aria-label": `${columnLabel(table, column)} holds`,
    disabled: !column.header,
    onchange: (event) => menuChoices.set(table, column.header, event.target.value),
  }, [...fields].map(option));
}

function keepTick(table, column) {
  if (!column.header || !CAN_KEEP.includes(table.holds)) return null;
  const box = h("input", {
    type: "checkbox",
    "aria-label": `Keep ${columnLabel(table, column)}`,
    checked: column.kept,
    // A revision keeps its parent's columns unasked.
    disabled: column.kept && !keepChoices.get(table).get(column.header),
    onchange: () => keepChoices.set(table, column.header, box.checked),
  });
  return h("label.choice", box, "Keep");
}

function tableView(table, refresh) {
  const hasChoices = MEMORIES.some((choices) => choices.get(table).size > 0);
  function forget() {
    MEMORIES.forEach((choices) => choices.forget(table));
    refresh();
  }
  const controls = (column) => [
    menu(table, column),
    keepTick(table, column),
    column.basis === "cells" && note("Guessed from its cells"),
  ];
  const shown = (cells) => cells.slice(0, MAX_COLUMNS);
  const row = (cell) => h("tr", shown(table.columns).map(cell));
  const title = [table.file, table.sheet].filter(Boolean).join(", sheet ");
  return [
    h(
      "div.row.ends",
      h("p", h("strong", title), `: ${table.holds.replace("_", " ")}`),
      hasChoices && h("button.quiet", { type: "button", onclick: forget }, "Forget my choices"),
    ),
    h(
      "div.scroll",
      { tabindex: 0, role: "region", "aria-label": `First rows of ${title}` },
      h(
        "table",
        h(
          "thead",
          row((column) => h("td", controls(column))),
          row((column) => h("th", { scope: "col" }, column.header || column.column)),
        ),
        h("tbody", (table.first_rows ?? []).map((cells) => h("tr", shown(cells).map((cell) => h("td", cell))))),
      ),
    ),
  ];
}

/**
 * Shows how the form's files are read, and again whenever the form changes. `entries` gives the form's data, and
 * `complete` that data with the officer's choices.
 */
export function columnMenus(path, entries) {
  const area = h("div", { hidden: true });
  let latest = Promise.resolve(NOTHING);

  async function read() {
    const data = entries();
    const hasFiles = [...data.values()].some((value) => value instanceof File && value.name && !/\.json/i.test(value.name));
    if (!hasFiles) return NOTHING;
    // The choices that are remembered depend on the headers, which only a first reading gives.
    const plain = await preview(path, data, []);
    const choices = choicesFor(plain.tables);
    const reading = choices.length ? await preview(path, data, choices) : plain;
    return { ...reading, choices, flags: flags(data, choices) };
  }

  function show(reading) {
    const focused = area.contains(document.activeElement) && document.activeElement.ariaLabel;
    area.hidden = reading.tables.length === 0;
    const doubts = [
      ...reading.errors.filter((fault) => fault.code.endsWith("_column")),
      ...reading.warnings.filter((warning) => warning.code !== "ignored_columns"),
    ];
    fill(area, card(
      "Columns",
      note(
        "allot reads your files as below. Correct any menu that is wrong. ",
        "Tick Keep on a column, such as the names, to store it with the job and have it on lists and papers. ",
        "This browser remembers both.",
      ),
      reading.tables.map((table) => tableView(table, refresh)),
      warnings({ warnings: doubts }),
      reading.flags && h("p.note", "The same on the command line: ", h("code", reading.flags)),
    ));
    [...area.querySelectorAll("select, input")].find((control) => control.ariaLabel === focused)?.focus();
  }

  function refresh() {
    const own = (latest = read());
    // Whatever keeps a file from being previewed is said when the form is sent.
    own.catch(() => NOTHING).then((reading) => own === latest && show(reading));
    return own;
  }

  /** Only the controls that bear on the reading make it stale. */
  function onchange({ target }) {
    const isSetting = [...SWITCHES, ...SETTINGS, "classes", "headers", "on_shortage"].includes(target.name);
    if (target.type === "file" || isSetting || area.contains(target)) refresh();
  }

  async function complete() {
    // Without a reading, the officer's choices would be dropped in silence.
    const { choices } = await latest.catch(refresh);
    const data = entries();
    choices.forEach(([name, value]) => data.append(name, value));
    return data;
  }

  return { area, onchange, complete };
}
