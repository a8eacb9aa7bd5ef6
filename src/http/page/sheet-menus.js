// One sheet or text file: what it lists, where its header is, and its table.

import { sheetId } from "./choices.js";
import { MAX_COLUMNS, tableMenus } from "./column-menus.js";
import { h } from "./dom.js";
import { IGNORE, plannedTable } from "./plan.js";
import { inlineField, menu, sheetTitle } from "./widgets.js";

const MAX_SAMPLE_CHARS = 40;
const [FOUND, NONE, OTHER] = ["found", "none", "other"];

const listInWords = (list) => (list === IGNORE ? "not used" : list.replaceAll("_", " "));
const rowsInWords = (rows) => `${rows.length > 1 ? "rows" : "row"} ${rows.join(" and ")}`;

function sample(cells) {
  const letters = [...cells.filter(Boolean).join(", ")];
  return letters.slice(0, MAX_SAMPLE_CHARS).join("") + (letters.length > MAX_SAMPLE_CHARS ? "…" : "");
}

function listMenu(reading, title, { choices, lists }) {
  const current = choices.ofSheet(reading.sheet)?.list ?? reading.list;
  const options = [...new Set([IGNORE, ...lists, current])].map((list) => [list, listInWords(list)]);
  return inlineField("Lists", menu(`${title} lists`, options, current, (list) => choices.setSheet(reading, { list })));
}

/** For a header below the rows that a preview shows. */
function askForRows() {
  const rows = prompt("Which row is the header? If it has two, give both, such as 12 and 13.")?.match(/[1-9]\d*/g);
  return rows?.slice(0, 2).map(Number);
}

function headerMenu(reading, title, { choices, base }) {
  const { sheet, list, decided } = reading;
  const chosen = choices.ofSheet(sheet)?.header_rows;
  const stated = chosen === undefined ? plannedTable(base, sheet, list)?.header_rows : chosen;
  const found = !stated && decided?.header_rows?.length ? `: ${rowsInWords(decided.header_rows)}` : "";
  const pairs = sheet.first_rows.slice(1).map(({ row }, at) => [sheet.first_rows[at].row, row]);
  const options = new Map([
    [FOUND, `found by allot${found}`],
    [NONE, "none"],
    ...sheet.first_rows.map(({ row, cells }) => [String(row), `row ${row}: ${sample(cells)}`]),
    ...pairs.filter(([upper, lower]) => lower === upper + 1).map((rows) => [rows.join(), rowsInWords(rows)]),
  ]);
  const current = stated ? stated.join() || NONE : FOUND;
  if (!options.has(current)) options.set(current, rowsInWords(stated));
  options.set(OTHER, "a later row…");
  function choose(value) {
    const rows = value === OTHER ? askForRows() : value === FOUND ? null : value === NONE ? [] : value.split(",").map(Number);
    if (rows !== undefined) choices.setSheet(reading, { header_rows: rows });
  }
  return inlineField("Header", menu(`Header of ${title}`, [...options], current, choose));
}

/** The sheet as it stands, where allot has no table to show. */
function rawRows({ first_rows: rows }, title) {
  const line = ({ row, cells }) => h("tr", h("th", { scope: "row" }, row), cells.slice(0, MAX_COLUMNS).map((it) => h("td", it)));
  return h(
    "div.scroll",
    { tabindex: 0, role: "region", "aria-label": `First rows of ${title}` },
    h("table.raw", h("tbody", rows.map(line))),
  );
}

/** The menus of a sheet stay folded until they are asked for, or `unfolded` has the sheet. */
export function sheetMenus(reading, context) {
  const { sheet, list, table } = reading;
  const { choices, unfolded, redraw, refresh } = context;
  const [id, title] = [sheetId(sheet), sheetTitle(sheet.name, sheet.sheet)];
  const isUnfolded = unfolded.has(id);
  const quiet = (words, label, onclick, more) => h("button.quiet", { type: "button", "aria-label": label, onclick, ...more }, words);
  function toggle() {
    if (!unfolded.delete(id)) unfolded.add(id);
    redraw();
  }
  function forget() {
    choices.forget(reading);
    refresh();
  }
  const heading = h("p", h("strong", title), `: ${listInWords(list)}`);
  const fold = quiet("Change", `Change how ${title} is read`, toggle, { "aria-expanded": String(isUnfolded) });
  const hasChoices = Boolean(choices.ofSheet(sheet) ?? choices.ofTable(reading));
  return h(
    "div.sheet",
    h("div.row.ends", h("div.row", heading, fold), hasChoices && quiet("Forget my choices", null, forget)),
    isUnfolded && h("div.row.menus", listMenu(reading, title, context), list !== IGNORE && headerMenu(reading, title, context)),
    table ? tableMenus(reading, title, context) : isUnfolded && rawRows(sheet, title),
    table?.totals && h("p.note.totals", context.cutParts.includes(sheet.file) && "In the start of this large file: ", table.totals),
  );
}
