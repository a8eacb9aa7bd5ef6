// The plan that the page sends: a saved one or an empty one, with the officer's choices written into it.
// Whatever a plan leaves out is open, so allot goes on guessing all that the officer has not touched.

export const EMPTY_PLAN = { version: 1, tables: [] };
/** Both the list of a sheet that is not read, and the field of a column that is not. */
export const IGNORE = "ignore";

/** A name without what allot passes over when it compares two. */
const loose = (name) => name.normalize("NFKC").toLowerCase().trim().replace(/\s+/g, " ");

/** Whether a plan's table can be on this sheet. A plan that was written by hand may leave its place open. */
const isOn = (planned, sheet) =>
  (planned.file ?? sheet.file) === sheet.file && (!planned.sheet || loose(planned.sheet) === loose(sheet.sheet ?? ""));

const isAbsent = (planned, sheets) => !sheets.some((sheet) => isOn(planned, sheet));
const placeOf = ({ file, sheet }) => ({ file, sheet: sheet ?? undefined });

export const isFaultOf = (fault, sheet) => fault.file === sheet.name && (fault.sheet ?? null) === (sheet.sheet ?? null);
export const plannedTable = (plan, sheet, list) => plan.tables.find((it) => it.list === list && isOn(it, sheet));

/**
 * What a preview says of each sheet: its `list`, the `table` as it was read, and the table of the complete plan as
 * `decided`. A sheet that is not read has no `table`, and one that gives two lists comes twice.
 */
export function sheetReadings({ sheets, tables, plan, errors }) {
  return sheets.flatMap((sheet) => {
    const isHere = (file, name) => file === sheet.file && (name ?? null) === (sheet.sheet ?? null);
    const read = tables.filter((table) => isHere(table.part, table.sheet));
    const decided = plan?.tables.filter((table) => isHere(table.file, table.sheet)) ?? [];
    const lists = new Set([...read.map((table) => table.holds), ...decided.map((table) => table.list)]);
    // A sheet whose header was not found is in neither, and only its fault says what it lists.
    const unheaded = errors.find((fault) => fault.code === "missing_column" && isFaultOf(fault, sheet));
    if (!lists.size) lists.add(unheaded?.pointer.split("/")[1] ?? IGNORE);
    return [...lists].map((list) => ({
      sheet,
      list,
      table: read.find((table) => table.holds === list),
      decided: decided.find((table) => table.list === list),
    }));
  });
}

/** The column of `table` that an entry of a plan names. Its letters only tell columns of one header apart. */
export function columnOf(entry, table) {
  const byLetters = (columns) => columns.find((column) => column.column === entry.column);
  if (!entry.header) return byLetters(table.columns);
  const headed = table.columns.filter((column) => loose(column.header) === loose(entry.header));
  return byLetters(headed) ?? headed[0];
}

/** A plan that names one sheet of a list would end the reading of its others, so they are named together. */
function nameList(plan, list, readings) {
  if (list === IGNORE || plan.tables.some((planned) => planned.list === list)) return;
  const isFree = ({ sheet }) => !plan.tables.some((planned) => isOn(planned, sheet) && planned.list === IGNORE);
  const sheets = readings.filter((reading) => reading.list === list && isFree(reading));
  plan.tables.push(...sheets.map(({ sheet }) => ({ list, ...placeOf(sheet) })));
}

function setList(plan, sheet, list, sheets) {
  const kept = plannedTable(plan, sheet, list);
  // A sheet that was renamed takes over what the plan says of the old one.
  const lost = plan.tables.find((planned) => planned.list === list && isAbsent(planned, sheets));
  const isNamed = (planned) => planned.file && isOn(planned, sheet);
  plan.tables = plan.tables.filter((planned) => planned !== kept && !isNamed(planned) && (kept || planned !== lost));
  const planned = { ...(kept ?? { ...lost, separator: undefined }), list, ...placeOf(sheet) };
  plan.tables.push(planned);
  return planned;
}

/**
 * `base` with each sheet's list and header as they were chosen. `preview` was read by `base`.
 * If `isLenient`, the tables that the files lack are dropped.
 */
export function withSheetChoices(base, preview, choices, isLenient) {
  const plan = structuredClone(base);
  const readings = sheetReadings(preview);
  const chosen = preview.sheets.map((sheet) => [sheet, choices.ofSheet(sheet)]);
  const untouched = readings.filter(({ sheet }) => !choices.ofSheet(sheet));
  const possible = chosen.filter(([, choice]) => choice && [IGNORE, ...preview.lists].includes(choice.list));
  for (const [sheet, { list, header_rows: rows }] of possible) {
    nameList(plan, list, untouched);
    const planned = setList(plan, sheet, list, preview.sheets);
    // Null is the choice to let allot find the header, even where a saved plan gives it.
    if (rows !== undefined && list !== IGNORE) Object.assign(planned, { header_rows: rows ?? undefined, first_row: undefined });
  }
  if (isLenient) plan.tables = plan.tables.filter((planned) => !isAbsent(planned, preview.sheets));
  return plan;
}

const openEntry = ({ column, header }) => ({ column, header: header || undefined });

/** The entries of a table, after the choice for one of its columns. */
function withChoice(entries, table, column, { field, keep, words }) {
  let own = entries.filter((entry) => columnOf(entry, table) === column);
  let others = entries.filter((entry) => !own.includes(entry));
  const isKept = keep ?? own.some((entry) => entry.keep);
  if (field && !own.some((entry) => entry.field === field)) {
    // A column that was renamed takes over what the plan says of the old one.
    const lost = others.find((entry) => entry.field === field && field !== IGNORE && !columnOf(entry, table));
    others = others.filter((entry) => entry !== lost);
    // Its own header says which city or shift it is about.
    own = [{ ...lost, ...openEntry(column), field, of: undefined }];
  }
  if (!own.length) own = [{ ...openEntry(column), field: IGNORE }];
  for (const entry of own) {
    entry.keep = (keep ?? (isKept || entry.keep)) || undefined;
    if (words && entry.field === field) entry.words = { ...entry.words, ...words };
  }
  // Columns are joined in the order of their entries.
  const place = (entry) => table.columns.indexOf(columnOf(entry, table));
  const next = others.findIndex((entry) => place(entry) > table.columns.indexOf(column));
  return others.toSpliced(next < 0 ? others.length : next, 0, ...own);
}

/** All columns of one field are combined in one way, and a column that is left alone in none. */
function settleCombining(entries, ways = {}) {
  const plain = entries.filter((entry) => entry.field && !entry.of);
  for (const field of new Set(plain.map((entry) => entry.field))) {
    const group = plain.filter((entry) => entry.field === field);
    const way = ways[field] ?? group.find((entry) => entry.combine)?.combine;
    group.forEach((entry) => (entry.combine = (group.length > 1 && way) || undefined));
  }
}

function setColumns(planned, table, choice, isLenient) {
  // A column with no entry would not be read.
  let entries = planned.columns ?? table.columns.map(openEntry);
  const isNew = (column) => !entries.some((entry) => columnOf(entry, table) === column);
  if (isLenient) entries = [...entries, ...table.columns.filter(isNew).map(openEntry)];
  for (const column of table.columns.filter((it) => choice.columns?.[it.column])) {
    entries = withChoice(entries, table, column, choice.columns[column.column]);
  }
  planned.columns = isLenient ? entries.filter((entry) => columnOf(entry, table)) : entries;
  settleCombining(planned.columns, choice.combine);
}

/**
 * `base` with the choices for the columns of each table in `preview`.
 * If `isLenient`, the columns that a table lacks are dropped, and those that the plan lacks are open.
 */
export function withColumnChoices(base, preview, choices, isLenient) {
  const plan = structuredClone(base);
  const readings = sheetReadings(preview);
  for (const reading of readings.filter((it) => it.table)) {
    const { sheet, list, table, decided } = reading;
    const choice = choices.ofTable(reading);
    if (choice) nameList(plan, list, readings);
    const planned = plannedTable(plan, sheet, list);
    if (!planned || !(choice || isLenient)) continue;
    // The choices are for these headers, so allot must not go on to find others.
    if (!planned.header_rows) Object.assign(planned, { header_rows: decided?.header_rows, first_row: decided?.first_row });
    planned.shape = choice?.shape ?? planned.shape;
    setColumns(planned, table, choice ?? {}, isLenient);
  }
  return plan;
}

/** Whether `plan` names a sheet or a column that the files of `preview` do not have. */
export function namesWhatIsAbsent(plan, preview) {
  const lacksColumn = ({ sheet, list, table }) =>
    table && plannedTable(plan, sheet, list)?.columns?.some((entry) => entry.field && !columnOf(entry, table));
  const lacksSheet = (planned) => planned.list !== IGNORE && isAbsent(planned, preview.sheets);
  return plan.tables.some(lacksSheet) || sheetReadings(preview).some(lacksColumn);
}
