// A result at a glance.

import { chart } from "./chart.js";
import { counted, h, number, percent } from "./dom.js";
import { PRIORITY_ORDERS } from "./forms.js";
import { moveCards } from "./moves.js";
import { regionsCard } from "./places.js";
import { positionsForMap } from "./positions.js";
import { publishingCard } from "./publishing.js";
import { beyondLimitCard, isAllAboutTrips, kilometers, tripCards } from "./schools.js";
import { seatPlanOffer } from "./seat-plan.js";
import { examCards, wanted } from "./shifts.js";
import { isInForce } from "./stages.js";
import { seatedCard } from "./students.js";
import { whatIf } from "./what-if.js";
import { auditFile, card, downloads, eraser, fieldInWords, figure, LIST_FORMATS, long, note, sheetTitle, text, tile, warnings } from "./widgets.js";

const FORMATS = { html: "Report to sign", xlsx: "Excel workbook", csv: "CSV", tsv: "TSV", json: "JSON" };
// A zone of this size, such as an example, is best understood from its students.
const FEW_STUDENTS = 20;

export function headline({ overview, address }) {
  const { summary, centers_offered: offered } = overview;
  return h(
    "dl.headline",
    !isAllAboutTrips(overview) && tile(
      "First choice",
      percent(summary.first_choice, summary.students),
      `${number(summary.first_choice)} of ${counted(summary.students, "student")}`,
    ),
    summary.nearness && summary.trips && tile("Mean trip", kilometers(summary.trips.mean_km), `The longest is ${kilometers(summary.trips.longest_km)}`),
    tile("Centers used", number(summary.centers_used), `of ${number(offered)} offered`),
    overview.rooms && tile("Rooms used", number(overview.rooms.used), `of ${number(overview.rooms.offered)} offered`),
    tile(
      "Without a seat",
      number(summary.unallotted),
      summary.unallotted ? h("a", { href: `${address}/students` }, "See who") : "Everyone is seated",
      summary.unallotted > 0,
    ),
    summary.optimal
      ? tile("Best possible", "Proven", "No allotment is better")
      : tile("Best possible", "Not proven", overview.unproven, true),
  );
}

/** Jobs of earlier releases do not have these figures. */
function whyUnallotted({ unallotted, unallotted_for: causes }) {
  if (!causes || (!causes.exact && !causes.want_of_seats && !causes.no_preferences)) return null;
  const [atLeast, atMost] = causes.exact ? ["", ""] : ["At least ", "At most "];
  const line = (bound, count, cause, why) => h("p", h("strong", `${bound}${number(count)} for ${cause}.`), " ", why);
  return card(
    `Why ${counted(unallotted, "student has", "students have")} no seat`,
    causes.no_preferences > 0 && line("", causes.no_preferences, "listing no city", "No seat can be found for them until they do."),
    causes.want_of_seats > 0 &&
      line(atLeast, causes.want_of_seats, "want of seats", "So many must go without, whoever comes first."),
    causes.priority > 0 &&
      line(
        atMost,
        causes.priority,
        "the order of priority",
        "A city may not turn a student away to seat one of a lower class, even if the first could sit elsewhere.",
      ),
  );
}

function classFigures({ classes, priority_by: by }) {
  const at = (rank) => (row) => row.by_preference[rank] ?? 0;
  const other = (row) => row.students - row.unallotted - at(1)(row) - at(2)(row) - at(3)(row);
  const columns = [
    text("Class", (row) => (row.last_class ? `${row.class}–${row.last_class}` : String(row.class))),
    by && text("From", (row) => String(row.standing)),
    figure("1st", at(1)),
    figure("2nd", at(2)),
    figure("3rd", at(3)),
    figure("Other", other),
    figure("No seat", (row) => row.unallotted),
  ];
  return h(
    "details",
    h("summary", "The figures"),
    long("Choices by class", columns.filter(Boolean), classes, "There are no students."),
  );
}

function transfers(context) {
  const { has_positions: hasMap, transfers: rows } = context.overview;
  const columns = [
    text("Wanted", (row) => row.from),
    text("Sent to", (row) => row.to),
    figure("Students", (row) => row.students),
  ];
  const list = long("Students sent to another city", columns, rows, "Nobody was sent to another city.", 12);
  if (!hasMap) {
    const mapOffer = context.canWrite && rows.length > 0 && positionsForMap(context);
    return card("Who was sent where", rows.length > 0 && note("The largest groups first."), list, mapOffer);
  }
  return card(
    "Who was sent where",
    note(
      "An arrow runs from the city that students wanted to the one that they got. A thicker one stands for more students.",
    ),
    h(
      "div.beside",
      chart(context, "map", "A map of the cities; the table beside it lists the largest groups sent elsewhere"),
      list,
    ),
  );
}

function reading({ tables }) {
  const columns = [
    text("Column", (column) => column.column),
    text("Header", (column) => column.header),
    text("Read as", (column) => fieldInWords(column.read_as)),
    text("Kept", (column) => column.kept && "Yes"),
    text("Because of", (column) => ({ option: "your choice", header: "its header", cells: "its cells" })[column.basis]),
  ];
  const one = (
    table,
  ) => [
    h(
      "p",
      h("strong", sheetTitle(table.file, table.sheet)),
      `: ${counted(table.rows, "row")} of ${table.holds.replace("_", " ")}`,
    ),
    table.totals && note(table.totals),
    long(`Columns of ${table.holds}`, columns, table.columns),
  ];
  return tables && card(null, h("details", h("summary", "How the files were read"), h("div.stack", tables.map(one))));
}

function choicesCard(context) {
  const { overview } = context;
  return card(
    "Choices received, by class",
    overview.priority_by && overview.classes.length > 0 &&
      note(`${PRIORITY_ORDERS[overview.priority_by]}: class 1 has ${overview.classes[0].standing}.`),
    chart(context, "choices", "Choices received by class; the figures follow"),
    classFigures(overview),
  );
}

function fullnessCard(context) {
  const { overview, address } = context;
  const spare = overview.centers_offered - overview.summary.centers_used;
  return card(
    "How full the centers are",
    chart(context, "centers", "The number of centers at each level of use"),
    note(
      spare ? `${counted(spare, "center")} can be released. ` : "Every center is in use. ",
      h("a", { href: `${address}/centers` }, "See each center"),
    ),
  );
}

function demandCard(context) {
  const { overview: { cities, shifts }, address } = context;
  const short = cities.filter((city) => wanted(city) > city.capacity).length;
  return card(
    "Demand against seats",
    note(
      "First choices as a share of each city's seats, the tightest first.",
      shifts && " All shifts count together, and a student once for each paper.",
    ),
    chart(context, "demand", "First choices against seats in the tightest cities"),
    note(
      `${counted(short, "city has", "cities have")} more first choices than seats. `,
      h("a", { href: `${address}/cities` }, cities.length === 1 ? "See the city" : `See all ${number(cities.length)} cities`),
    ),
  );
}

export async function resultView(context) {
  const { job, overview, path, canWrite, isRegional } = context;
  const hasChoices = !isAllAboutTrips(overview);
  const moves = await moveCards(context);
  return [
    headline(context),
    warnings(job),
    whyUnallotted(overview.summary),
    seatPlanOffer(context),
    moves.summary,
    publishingCard(context),
    downloads(`${path}/result?`, isRegional ? LIST_FORMATS : FORMATS),
    !isRegional && auditFile(path),
    moves.list,
    overview.summary.students <= FEW_STUDENTS && (await seatedCard(context)),
    await beyondLimitCard(context),
    tripCards(context, !hasChoices && fullnessCard(context)),
    regionsCard(context),
    examCards(context),
    hasChoices && h("div.columns", h("div.stack", choicesCard(context), fullnessCard(context)), demandCard(context)),
    !isRegional && (hasChoices || overview.summary.unallotted > 0) && whatIf(context),
    (overview.cities.length > 1 || !overview.has_center_positions) && transfers(context),
    reading(job),
    canWrite && !isInForce(job) && eraser(path),
  ];
}
