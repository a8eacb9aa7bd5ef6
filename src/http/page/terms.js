// The service's messages name the command's flags and a plan's keys. The page has a field or a menu for each.

const MENU_ADVICE = /pass ((?:(?:, or | )?--(?:column|word|sheet) ".*?=\w+")+)/g;

function inMenuTerms(flags) {
  // A word's flag starts with the header of its column.
  const subjects = { column: (it) => `“${it}”`, sheet: (it) => `the sheet “${it}”`, word: (it) => `“${it.replace(/^.*?:/, "")}”` };
  const one = (_, flag, subject, value) => `“${value}” for ${subjects[flag](subject)}`;
  return flags.replace(/--(\w+) "(.*?)=(\w+)"/g, one).replaceAll("” “", "” and “");
}

export const inPageTerms = (message) =>
  message
    .replace(/To confirm that, pass --column .*/, "If that is wrong, correct it under “Columns”.")
    .replace(/pass (--exam )?--row-per-paper/g, (_, exam) => `${exam ? "pass --exam, and " : ""}tick “A student has a row for each paper” under “Columns”`)
    .replace(MENU_ADVICE, (_, flags) => `set the menus under “Columns” to ${inMenuTerms(flags)}`)
    .replace(/name it with --sheet "SHEET=(\w+)"/, "set its menu “Lists” under “Columns” to “$1”")
    .replace("name another in the plan or with --sheet", "set the menu “Lists” of another under “Columns”")
    .replace(/name your columns with --column "HEADER=FIELD", or give .* in a plan/, "or set the menu “Header” under “Columns”")
    .replace(/name yours with --column "HEADER=(\w+)" and --column "HEADER=(\w+)"/, "set their menus under “Columns” to “$1” and “$2”")
    .replace(/name (?:them|a column of yes and no) with --column "HEADER=(\w+)"/, "set a column's menu under “Columns” to “$1”")
    .replace('with --column "HEADER=ignore"', "by setting its menu under “Columns” to “not used”")
    .replace(/name yours with --column "HEADER=(\w+)"/g, "set its menu under “Columns” to “$1”")
    .replace("have the plan combine them", "say under “Columns” how they are combined")
    .replace(" or in the plan, or make a new plan", ", or set the menu of the right column under “Columns”")
    .replace(/pass --on-repeat (latest, or )?first/, "set “If a student answered twice” under “Classes and headers”")
    .replace("pass --higher-is-better", "tick the box for scores under “Classes and headers”")
    .replace(/(pass --number-of-classes|set number_of_classes to) 1/, "choose “None” under “Classes and headers”")
    .replace("with --encoding", "under “Classes and headers”")
    .replace(/--column "(.*?)"/g, "the line $1 under “Other headers”")
    .replaceAll("--column", "“Other headers”")
    .replaceAll("--class-order", "“Our own labels”")
    .replaceAll("--paper-classes", "“Gender and disability”")
    .replaceAll("with --priority-by", "under “Classes and headers”")
    .replace(/pass --date-order [^.]*/, "set “Order of dates” under “Classes and headers”")
    .replace("set within_city to nearest", "choose “A center near home” under “Schools, and seats near home”")
    .replaceAll("pass --exam", "tick the box under “Shifts, papers and needs”")
    .replace(/\bjob [\da-f-]{28}([\da-f]{8})/g, "job $1")
    .replace(/set on_shortage to \w+( or \w+)?/, "choose another answer under “If seats run short”")
    .replace(/ \(--\w+\)/, "");
