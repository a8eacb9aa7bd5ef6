// What the officer has chosen in the menus, and what the browser remembers of it.
//
// The choice for a sheet is {list, header_rows}.
// The choice for a table is {shape, combine: {field: way}, columns: {letters: {field, keep, words}}}.

import { IGNORE } from "./plan.js";

const LISTS_OF_STUDENTS = ["students", "remove_students"];

/** FNV-1a. A row that was taken for the header may be a student's, so no key has its text. */
function fingerprint(...parts) {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(JSON.stringify(parts))) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  }
  return hash.toString(36);
}

const stored = (key) => JSON.parse(localStorage.getItem(key));
const store = (key, value) => localStorage.setItem(key, JSON.stringify(value));

/** It stays the same when a file is mended and chosen again. */
export const sheetId = (sheet) => JSON.stringify([sheet.file, sheet.name, sheet.sheet, sheet.first_rows[0]]);

const sheetKey = (sheet, row) => `sheet ${fingerprint(sheet.file, sheet.sheet, row.cells)}`;
const headed = (table) => table.columns.filter((column) => column.header);

/** Tables with the same headers share their choices. One with no headers has its own. */
function tableKey({ sheet, list, table }) {
  const headers = headed(table).map(({ column, header }) => [column, header]);
  return `table ${fingerprint(list, headers.length ? headers : sheetId(sheet))}`;
}

/** Earlier releases kept a list of [header, value] under each of these. */
const olderKeys = (table) =>
  ["columns", "keep"].map((kind) => `${kind} ${JSON.stringify([table.holds, ...headed(table).map((it) => it.header)])}`);

function olderChoice(table) {
  const [fields, ticks] = olderKeys(table).map((key) => new Map(stored(key)));
  const chosen = headed(table).filter(({ header }) => fields.has(header) || ticks.has(header));
  const columns = chosen.map(({ column, header }) => [column, { field: fields.get(header), keep: ticks.get(header) }]);
  return columns.length ? { columns: Object.fromEntries(columns) } : null;
}

/** A status column's words are cells. */
function withoutWords(choice) {
  const columns = Object.entries(choice.columns ?? {}).map(([letters, it]) => [letters, { ...it, words: undefined }]);
  return { ...choice, columns: Object.fromEntries(columns) };
}

/** The browser's storage, which knows a sheet by its header wherever that row now stands. */
const browser = {
  ofSheet(sheet) {
    const row = sheet.first_rows.find((it) => stored(sheetKey(sheet, it)));
    if (!row) return null;
    const { list, offsets } = stored(sheetKey(sheet, row));
    return { list, header_rows: offsets?.map((offset) => row.row + offset) };
  },
  ofTable: (reading) => stored(tableKey(reading)) ?? olderChoice(reading.table),
  setSheet({ sheet, table }, { list, header_rows: rows }) {
    const first = list === IGNORE ? sheet.first_rows[0]?.row : rows ? rows[0] : table?.header_row;
    const row = sheet.first_rows.find((it) => it.row === first);
    browser.forgetSheet(sheet);
    if (row) store(sheetKey(sheet, row), { list, offsets: rows?.map((number) => number - first) });
  },
  setTable(reading, choice) {
    if (!headed(reading.table).length) return;
    store(tableKey(reading), LISTS_OF_STUDENTS.includes(reading.list) ? withoutWords(choice) : choice);
  },
  forgetSheet: (sheet) => sheet.first_rows.forEach((row) => localStorage.removeItem(sheetKey(sheet, row))),
  forgetTable: (reading) => [tableKey(reading), ...olderKeys(reading.table)].forEach((key) => localStorage.removeItem(key)),
};

function choices(memory) {
  const [sheets, tables] = [new Map(), new Map()];
  const ofSheet = (sheet) => sheets.get(sheetId(sheet)) ?? memory?.ofSheet(sheet);
  const ofTable = (reading) => reading.table && (tables.get(tableKey(reading)) ?? memory?.ofTable(reading));
  return {
    ofSheet,
    ofTable,
    setSheet({ sheet, list }, change) {
      sheets.set(sheetId(sheet), { list, ...ofSheet(sheet), ...change });
    },
    /** `change` is given the choice so far, and gives the parts of it that are new. */
    setTable(reading, change) {
      const before = { columns: {}, combine: {}, ...ofTable(reading) };
      const choice = { ...before, ...change(before) };
      tables.set(tableKey(reading), choice);
      memory?.setTable(reading, choice);
    },
    /** A sheet is remembered by its header, which is known only once it has been read as chosen. */
    rememberSheets(readings) {
      const chosen = readings.filter(({ sheet }) => sheets.has(sheetId(sheet)));
      chosen.forEach((reading) => memory?.setSheet(reading, ofSheet(reading.sheet)));
    },
    forget(reading) {
      sheets.delete(sheetId(reading.sheet));
      memory?.forgetSheet(reading.sheet);
      if (!reading.table) return;
      tables.delete(tableKey(reading));
      memory?.forgetTable(reading);
    },
  };
}

export const rememberedChoices = () => choices(browser);
/** For a saved plan, which nothing that the browser remembers may change. */
export const passingChoices = () => choices(null);
