// What a job changes, and for whom.

import { find, url } from "./api.js";
import { counted, h, number } from "./dom.js";
import { SHORTAGE_MODES } from "./forms.js";
import { centerLink, jobLink, keptColumns, link, shortId } from "./names.js";
import { reissueDownloads, reissueSlips } from "./printing.js";
import { sittingInWords } from "./shifts.js";
import { keptOnlyCities } from "./stages.js";
import { card, downloads, LIST_FORMATS, note, paged, text, tile } from "./widgets.js";

const FIRST_ROWS = 10;
// Nobody asked for these students to move: they lose their seats to someone else, or to a smaller center or room.
const DISPLACING_REASONS = "displaced,center_shrank,room_shrank";

/** The paper that those who move must get anew. */
const paperOf = (context) => (keptOnlyCities(context) ? "city slip" : "admit card");

export const countsInWords = (context, counts) =>
  [
    counted(counts.new_cards, `new ${paperOf(context)}`),
    counted(counts.lost_seats, "seat lost", "seats lost"),
    `${number(counts.withdrawn)} withdrawn`,
    `${number(counts.displaced)} displaced`,
    counts.corrected_cards && counted(counts.corrected_cards, "corrected card"),
  ].filter(Boolean).join(", ");

/** The service spells an option as a file would. This is the one that the form for late changes can set. */
export const changeInWords = ({ message }) =>
  message.replace(/on_shortage to (\w+)/, (_, mode) => `“If seats run short” to “${SHORTAGE_MODES[mode]}”`);

/** What a revision changed. */
export const changeList = ({ changes }) =>
  changes?.length > 0 && h("ul.changes", changes.map((change) => h("li", changeInWords(change))));

function moveColumns({ overview, address }) {
  function seat(move, side, none) {
    if (move[side] === null) return h("span.note", none);
    return [
      centerLink(address, move[side], move[`${side}_name`]),
      h("div", move[`${side}_city`]),
      move[`${side}_sittings`]?.map((sitting) => h("div.note", sittingInWords(sitting))),
    ];
  }
  // One who has withdrawn is no longer in this job, and cannot be looked up in it.
  const student = (move) => (move.kind === "withdrawn" ? move.student : link(address, "students", move.student));
  return [
    text("Student", student),
    ...keptColumns(overview),
    text("From", (move) => seat(move, "from", "No seat before")),
    text("To", (move) => seat(move, "to", move.kind === "withdrawn" ? "Withdrawn" : "No seat")),
    text("Why", (move) => move.message),
  ];
}

function countTiles(context, counts) {
  const news = keptOnlyCities(context) ? "They have a new city or shift" : "They have a new seat";
  return h(
    "dl.headline",
    tile(`New ${paperOf(context)}s`, number(counts.new_cards), news),
    counts.corrected_cards > 0 &&
      tile("Corrected cards", number(counts.corrected_cards), "The same seat, with another name, address or time"),
    tile("Seats lost", number(counts.lost_seats), "They have no seat now", counts.lost_seats > 0),
    tile("Withdrawn", number(counts.withdrawn), "They have left the exam"),
  );
}

async function displacedList(context, moves, count) {
  if (keptOnlyCities(context)) return h("p", "Students had been told only cities and shifts, so another center is no move.");
  if (count === 0) return h("p", "Nobody is displaced to make room for someone else.");
  const path = `${moves}&reason=${DISPLACING_REASONS}`;
  const wasPublished = Boolean(context.job.publication?.published_at);
  const verb = wasPublished ? (count === 1 ? "was" : "were") : "would be";
  return h(
    "div.alert.wordy",
    h("h3", `${counted(count, "student")} ${verb} displaced`),
    h("p", "Their center is still open, but it no longer has room for them."),
    await paged("Displaced students", moveColumns(context), path, "", context.signal, FIRST_ROWS),
  );
}

function basis({ job, address }, against) {
  let role = "which it revises";
  if (job.publication?.published_at) role = "which it replaced";
  if (against === job.publication?.job_in_force) role = "which is in force";
  const compare = h("a", { href: address + url`/compare/${against}` }, `Compare with job ${shortId(against)}`);
  return note("Counted against ", jobLink(against), `, ${role}. `, compare);
}

/** The cards `summary`, to be read before publishing, and `list`. Neither, where there is no earlier job to go by. */
export async function moveCards(context) {
  const { job, path, signal } = context;
  if (!job.parent && !job.publication) return {};
  const moves = `${path}/moves?against=in_force`;
  const found = await find(`${moves}&limit=1`, signal);
  if (!found) {
    const gone = note("The job whose cards this one replaces has been erased, so nobody's move can be listed.");
    return { summary: card("What changes", changeList(job), gone) };
  }
  const { against, counts } = found;
  if (!against) return {};

  const [displaced, rows] = await Promise.all([
    displacedList(context, moves, counts.displaced),
    paged("Moves", moveColumns(context), moves, "Nobody moves.", signal, FIRST_ROWS),
  ]);
  const cards = counts.new_cards + (counts.corrected_cards ?? 0);
  const hasMoves = cards + counts.lost_seats + counts.withdrawn > 0;
  return {
    summary: card("What changes", changeList(job), countTiles(context, counts), basis(context, against), displaced),
    list: card(
      "Who moves",
      hasMoves && downloads(`${moves}&`, LIST_FORMATS, "These moves"),
      cards > 0 && (keptOnlyCities(context) ? reissueSlips(context) : reissueDownloads(path)),
      h("div.wordy", rows),
    ),
  };
}
