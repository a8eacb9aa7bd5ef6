// One student's seat and its reasons, and the lists of those who have a seat and those who have none.

import { find, get, url } from "./api.js";
import { go, h, number, ordinal } from "./dom.js";
import { centerLink, isolated, jobAddress, jobLink, link, roomInWords, studentColumns } from "./names.js";
import { studentPaperButton } from "./printing.js";
import { rollAddress, theirChoice } from "./roll.js";
import { roomColumn } from "./rooms.js";
import { kilometers } from "./schools.js";
import { areOnlyCitiesOut, isInForce, isOutOfForce } from "./stages.js";
import { card, note, paged, problem, STATES, table, text } from "./widgets.js";

const NO_SEAT = {
  no_preferences: "They listed no city.",
  cities_full: "Every city that they listed is full.",
  would_pass_over_higher_class: "A free seat would pass over a student of a higher class.",
  seat_free: "A seat is free, but the job ended before it was given.",
  no_center_suits: "In their cities, each center lacks one of their needs, is barred to them or is only for others.",
  no_room: "In their cities, no center that suits them has a seat for each of their papers.",
};

const REAL_SEAT = { sits: "Sits at", hasNone: "Has no seat." };
const HIDDEN_SEAT = { sits: "For now their seat is at", hasNone: "Has no seat." };
const SUPPOSED_SEAT = { sits: "In this job they would sit at", hasNone: "In this job they would have no seat." };

/** `path` is that of a job or a zone. Gives null if it has no such student. */
export const findStudent = (path, id, signal) => find(path + url`/students/${id}`, signal);

/** While only cities are out, it has no center, rooms or seats. */
function timetable(address, { center, sittings }) {
  const shift = (sitting) => [
    center ? h("a", { href: rollAddress(address, "center", center, sitting.shift) }, sitting.shift) : sitting.shift,
    sitting.shift_name && h("span.note", ` ${sitting.shift_name}`),
  ];
  const room = (sitting) => h("a", { href: rollAddress(address, "center", center, sitting.shift, sitting.room) }, sitting.room);
  const columns = [
    sittings[0].paper && text("Paper", (sitting) => sitting.paper),
    text("Shift", shift),
    sittings[0].room && text("Room", room),
    center && text("Seat", (sitting) => String(sitting.seat)),
  ];
  return table("Sittings", columns.filter(Boolean), sittings);
}

function howChosen({ pinned, preference }) {
  if (pinned) return "where the board placed them";
  return preference ? `their ${ordinal(preference)} choice` : "which they did not list";
}

function distanceInWords(distance, isFromCity) {
  if (isFromCity) return ` It is ${number(Math.round(distance))} km from the city that they wanted.`;
  return ` It is ${kilometers(distance)} from home.`;
}

/** With no shifts, the room and the seat are on the answer itself. */
function deskInWords(address, { center, room, seat }) {
  const inRoom = room && [" in ", h("a", { href: rollAddress(address, "center", center, "", room) }, roomInWords(room))];
  return seat && [` They have seat ${seat}`, inRoom, "."];
}

function seatInWords(address, student, wording) {
  const { center, center_name: name, city, distance_km: distance } = student;
  if (city === null) return [wording.hasNone, " ", NO_SEAT[student.reason]];
  if (center === null) return ["Sits in ", link(address, "cities", city), `, ${howChosen(student)}. The center will be published later.`];
  const code = link(address, "centers", center);
  const place = name ? [isolated(name), " (", code, ")"] : [/^\d/.test(center) && "center ", code];
  return [
    [wording.sits, " ", place, " in ", link(address, "cities", city), `, ${howChosen(student)}.`],
    deskInWords(address, student),
    distance !== undefined && distanceInWords(distance, student.outside_list && !student.school),
  ];
}

/** The board's own columns, of the student and of their center. */
function particulars({ columns = {}, center_columns: ofCenter = {} }) {
  const pairs = [
    ...Object.entries(columns),
    ...Object.entries(ofCenter).map(([header, cell]) => [`${header} of the center`, cell]),
  ];
  const pair = ([header, cell]) => [h("dt", header), h("dd", isolated(cell))];
  return pairs.length > 0 && h("dl.particulars", pairs.map(pair));
}

function reasons({ moved, explanation, nearer_centers: nearer = [] }) {
  const reason = (question, message) => h("li", h("strong", question), h("p", message));
  const whyNot = ({ city, rank, message }) => reason(`Why not ${city}, their ${ordinal(rank)} choice?`, message);
  const howNear = ({ distance_km: distance }) => (distance === undefined ? "which is nearer" : `at ${kilometers(distance)}`);
  const whyFarther = (it) => reason(`Why not ${it.center}, ${howNear(it)}?`, it.message);
  const items = [...explanation.map(whyNot), ...nearer.map(whyFarther)];
  if (moved) {
    const before = moved.from_name ? `${moved.from_name} (${moved.from})` : moved.from;
    const question = before ? `Why were they moved from ${before} in ${moved.from_city}?` : "Why is this seat new?";
    items.unshift(reason(question, moved.message));
  }
  return items.length > 0 && h("ul.reasons", items);
}

/** `origin` says which job answers, where that is not plain. */
function answer(context, student, wording, origin) {
  const { address, canWrite } = context;
  const noun = typeof student.standing === "number" ? "score" : "time";
  const standing = student.standing !== undefined && `, ${noun} ${student.standing}`;
  const move = h("a", { href: address + url`/revise/${student.student}` }, "Move this student");
  return card(
    [student.student, h("span.note", ` class ${student.class}`, standing)],
    origin,
    h("p.lead", { role: "status" }, seatInWords(address, student, wording)),
    particulars(student),
    student.sittings && timetable(address, student),
    reasons(student),
    h("div.row.menus.actions", wording === REAL_SEAT && student.city !== null && studentPaperButton(context, student.student), canWrite && move),
  );
}

/** What to tell a caller, where that is not what the open job says. `student` is the zone's answer. */
function answerInForce(context, id, student) {
  const noSeat = (why) => card(null, h("p.lead", { role: "status" }, `“${id}” has no seat in force. `, why));
  if (!context.term) return noSeat("No job of this zone is in force.");
  if (!student) return noSeat("The job in force has no such student.");
  const badge = h("span.status.in_force", STATES.in_force);
  const origin = h("p", badge, " Tell the student this. It is from ", jobLink(student.job), ".");
  return answer({ ...context, address: jobAddress(student.job), path: url`jobs/${student.job}` }, student, REAL_SEAT, origin);
}

/** Nothing if nobody's name or roll number has these words. */
async function matchesCard(context, words) {
  const path = context.path + url`/students?search=${words}`;
  if ((await get(`${path}&limit=1`, context.signal)).items.length === 0) return null;
  const columns = [...studentColumns(context), text("City", (row) => row.city ?? "No seat")];
  return card(["Students who match “", isolated(words), "”"], await paged("Matching students", columns, path, "", context.signal));
}

/** `id` is a roll number, or else words to search for. */
async function lookUp(context, id) {
  const { job, path, term, signal } = context;
  const isWhatWasTold = !isOutOfForce(job) && !areOnlyCitiesOut(context);
  const [student, told] = await Promise.all([
    findStudent(path, id, signal),
    !isWhatWasTold && term && findStudent(url`zones/${job.zone}`, id, signal),
  ]);
  const matches = !student && !told && (await matchesCard(context, id));
  if (matches) return matches;
  const missing = !student && problem(new Error(`This job has no student “${id}”. Check every letter and zero.`));
  if (isWhatWasTold) return missing || answer(context, student, REAL_SEAT);
  if (isInForce(job) && missing) return missing;
  const origin = note(isInForce(job) ? "Not published yet." : "Not in force.", " Do not tell the student this.");
  const supposed = missing || h("div.supposed", answer(context, student, isInForce(job) ? HIDDEN_SEAT : SUPPOSED_SEAT, origin));
  return [answerInForce(context, id, told), supposed];
}

export async function seatedCard(context) {
  const { path, address, signal, centerNames } = context;
  const columns = [
    ...studentColumns(context),
    text("Center", (row) => centerLink(address, row.center, centerNames.get(row.center))),
    roomColumn(context.overview),
    text("City", (row) => row.city),
    text("Their choice", theirChoice),
  ].filter(Boolean);
  const rows = await paged("Seated students", columns, `${path}/allotments`, "Nobody has a seat.", signal);
  return card("Who sits where", rows);
}

async function unseatedCard(context) {
  const { overview, path, signal } = context;
  const count = overview.summary.unallotted;
  const columns = [...studentColumns(context), text("Why", (row) => NO_SEAT[row.reason])];
  return count > 0 && card(
    `Without a seat: ${number(count)}`,
    await paged("Students without a seat", columns, `${path}/unallotted`, "", signal),
  );
}

export function lookupCard({ overview, address }, id) {
  const input = h("input", { name: "student", required: true, value: id, autocomplete: "off" });
  function onsubmit(event) {
    event.preventDefault();
    go(address + url`/students/${input.value}`);
  }
  const box = h("label.field", overview.name_columns ? "Roll number or name" : "Roll number", input);
  return card("Look up a student", h("form.row.bottom", { onsubmit }, box, h("button.primary", "Look up")));
}

export async function studentsView(context, id) {
  const found = id ? lookUp(context, id).catch(problem) : Promise.all([unseatedCard(context), seatedCard(context)]);
  return [lookupCard(context, id), await found];
}
