// Where to add seats, and the way from there to the zone solved with them.

import { post, query, upload, url } from "./api.js";
import { counted, go, h, number } from "./dom.js";
import { action, card, figure, long, note, text } from "./widgets.js";

const open = (job) => go(url`#/jobs/${job.id}`);
const startJob = (route) => async () => open(await post(route));

function boundInWords({ seats, lower_bound: bound }) {
  if (bound === seats) return "No fewer would do.";
  return bound ? `Fewer might do, but not fewer than ${number(bound)}.` : "Fewer might do, or none.";
}

/** A job of an earlier release may have the rows and no `seat_plan`, and then cannot be solved with them. */
export function seatPlanCard({ job, path, canWrite }) {
  const { extra_seats: rows, seat_plan: plan } = job.error;
  if (!rows) return null;
  const byShift = (row) => row.shifts.map(({ shift, seats }) => `${shift}: ${number(seats)}`).join(", ");
  const columns = [
    text("City", (row) => row.city),
    figure("Seats to add", (row) => row.seats),
    rows[0].shifts && text("By shift", byShift),
    rows.some((row) => row.facilities) && text("Facilities", (row) => row.facilities?.join(", ") ?? "–"),
  ];
  const solve = action("Solve with these seats", startJob(`${path}/add-seats?${query({ model: "compact", name: job.name })}`), ".primary");
  return card(
    "Where to add seats",
    plan && h("p", `With ${counted(plan.seats, "more seat")}, everyone is seated under all the rules. `, boundInWords(plan)),
    long("Seats that would be enough", columns.filter(Boolean), rows),
    plan && canWrite && [h("div.row", solve), note("Each city's seats become a new center, named “Extra seats”.")],
  );
}

/** For a result that leaves students out. The plan comes with the failure of a job that may not. */
export function seatPlanOffer({ job, overview, path, canWrite }) {
  if (!canWrite || !overview.summary.unallotted) return null;
  // Those whose cards are out must keep their seats, which only a revision sees to.
  const revise = async () => open(await upload(`${path}/revise?on_shortage=fail`, new Blob(["{}"])));
  const start = job.publication?.published_at ? revise : startJob(`${path}/rerun?on_shortage=fail`);
  return h("div.row", action("Find where to add seats", start));
}
