// A job that has no result: one that is still at work, or has failed or was cancelled.

import { events, post, query, url } from "./api.js";
import { counted, fill, go, h, number } from "./dom.js";
import { SHORTAGE_MODES } from "./forms.js";
import { positionsForNearestCity } from "./positions.js";
import { seatPlanCard } from "./seat-plan.js";
import {
  action,
  auditFile,
  card,
  eraser,
  figure,
  lacksPositions,
  long,
  note,
  status,
  table,
  text,
  tile,
  warnings,
} from "./widgets.js";

const STAGES = {
  starting: "Starting the solver",
  bounding: "Working out the best that is possible",
  penalty: "Giving students their best choices",
  centers: "Using as few centers as possible",
  tradeoff: "Weighing choices against centers",
  nearest: "Finding the nearest seats",
  paper: "Solving the paper's own equations",
  seat_plan: "Not everyone can be seated. Working out where to add seats",
  checking: "Checking every seat against the rules",
  done: "Done",
};

const CAUSES = {
  not_enough_seats: "There are too few seats",
  priority_conflict: "The priority rule leaves some students without a city",
  time_limit: "Time ran out",
  infeasible: "The paper's equations have no solution",
  solver_crashed: "The solver broke down",
};

/** The figure that the solver is working on. Seating more weight comes first, then the cost, and then the trips. */
function measured(progress) {
  if (progress.weighted_meters !== undefined) {
    return {
      measure: "Meters from home",
      best: progress.weighted_meters,
      bound: progress.weighted_meters_bound,
      explained: "The cities are settled. All trips are added up, and those of a higher class count more than once.",
    };
  }
  if (progress.unallotted_weight) {
    return {
      measure: "Points for students without a seat",
      best: progress.unallotted_weight,
      bound: progress.unallotted_weight_bound,
      explained: "A student of a higher class counts for more points.",
    };
  }
  return {
    measure: "Overall cost",
    best: progress.objective,
    bound: progress.lower_bound,
    explained: "An allotment's cost counts the choices that students miss, and the centers that it uses.",
  };
}

export function liveView({ job, path, signal, canWrite }) {
  const stage = h("h2", { role: "status" }, "Waiting for a free worker");
  const [bar, figures, steps, link] = [
    h("progress", { "aria-label": "The bound as a share of the best so far" }),
    h("dl.headline"),
    h("div"),
    note(),
  ];
  const meaning = note();
  const history = [];
  const stop = Object.assign(action("Stop, and take the best so far", () => post(`${path}/stop`), ".primary"), {
    hidden: true,
  });
  function show(progress) {
    const { stage: name, objective } = progress;
    fill(stage, STAGES[name] ?? name);
    document.querySelector(".status.queued")?.replaceWith(status({ status: "running" }));
    if (objective === null) return;
    stop.hidden = false;
    const { measure, best, bound, explained } = measured(progress);
    fill(meaning, explained);
    const gap = best ? (100 * (best - bound)) / best : 0;
    bar.value = 1 - gap / 100;
    fill(
      figures,
      tile("Best so far", number(best), `${measure}; lower is better`),
      tile("Proven bound", number(bound), "No allotment can be lower"),
      tile("Gap", `${gap.toFixed(2)}%`, "At 0 the best is proven"),
    );
    if (history[0]?.best !== best || history[0]?.bound !== bound) {
      history.unshift({ at: new Date(), measure, best, bound, gap });
    }
    const columns = [
      text("Time", (step) => step.at.toLocaleTimeString()),
      text("Of", (step) => step.measure),
      figure("Best", (step) => step.best),
      figure("Bound", (step) => step.bound),
      figure("Gap", (step) => `${step.gap.toFixed(2)}%`),
    ];
    fill(steps, table("The latest improvements", columns, history.slice(0, 8)));
  }
  async function follow() {
    while (!signal.aborted) {
      // A browser opens only six connections to a service, so a tab that is out of sight gives its own up.
      const turn = new AbortController();
      const turned = new Promise((resume) => turn.signal.addEventListener("abort", resume));
      document.addEventListener("visibilitychange", () => turn.abort(), { signal: turn.signal });
      signal.addEventListener("abort", () => turn.abort(), { signal: turn.signal });
      try {
        if (document.hidden) await turned;
        for await (const { name, data } of events(job.id, turn.signal)) {
          fill(link);
          if (name === "end") return go(location.hash);
          show(data);
        }
      } catch (error) {
        if (error.status === 404 || error.status === 401) return go(location.hash);
      }
      if (turn.signal.aborted) continue;
      turn.abort();
      fill(link, "The connection was lost. The job goes on; trying again…");
      await new Promise((resume) => setTimeout(resume, 2000));
    }
  }
  follow();
  const cancel = () => confirm("Cancel this job? It will have no result.") && post(`${path}/cancel`);
  const buttons = h("div.row", stop, action("Cancel", cancel));
  return [card(null, stage, bar, figures, meaning, canWrite && buttons, link, steps), warnings(job)];
}

/** Whether students were held to the cities that they were told. The service then names the way out. */
const wasHeldToCities = ({ message }) => message.includes("allow_moves");

function explanation(error) {
  const { message, seats_missing: missing } = error;
  // The service's own message ends in the cure, which the cards below stand for.
  if (!missing) return message.replace(/ Everyone is seated if .*/, "").replace(/,? or (set on_shortage|revise with allow_moves).*/, ".");
  return `At least ${counted(missing, "more seat")} would be needed. ` +
    `Each row is a set of cities, and the students who ${wasHeldToCities(error) ? "were told" : "listed only"} those.`;
}

function shortageTable(rows) {
  const names = (title, key) =>
    rows.some((row) => row[key]) && text(title, (row) => (row[key] ? nameList(row[key]) : "–"));
  const columns = [
    names("Cities", "cities"),
    names("Shifts", "shifts"),
    names("Papers", "papers"),
    names("Needs", "needs"),
    names("Students who are not", "without_tags"),
    figure("Students with no other choice", (row) => row.students),
    figure("Seats", (row) => row.seats),
    figure("Missing", (row) => row.seats_missing),
  ];
  return [
    long("Shortages", columns.filter(Boolean), rows),
    rows.some((row) => row.papers?.length > 1) &&
    note("A student counts once for each of a row's papers that they write."),
  ];
}

const nameList = (
  names,
) => (names.length <= 8
  ? names.join(", ")
  : h("details", h("summary", `${names.slice(0, 3).join(", ")} and ${names.length - 3} more`), names.join(", ")));

export function endedView({ job, path, canWrite, isRegional }) {
  const rerun = (options) => async () => go(url`#/jobs/${(await post(`${path}/rerun?${options}&${query({ name: job.name })}`)).id}`);
  const error = job.error;
  if (!error) {
    return [
      card(
        "This job was cancelled",
        note("It has no result."),
        canWrite && h("div.row", action("Run it again", rerun(""))),
      ),
      canWrite && eraser(path),
    ];
  }
  const rerunIn = (mode) => rerun(`on_shortage=${mode}&model=compact`);
  const positions = h("div.stack.outcome");
  function askForPositions(refusal) {
    if (!lacksPositions(refusal)) throw refusal;
    fill(positions, positionsForNearestCity({ path }));
  }
  const modes = wasHeldToCities(error) ? action("Allow moves to other cities and shifts", rerun("allow_moves=true")) : [
    action(SHORTAGE_MODES.leave_unallotted, rerunIn("leave_unallotted"), error.seat_plan ? "" : ".primary"),
    action(SHORTAGE_MODES.nearest_city, () => rerunIn("nearest_city")().catch(askForPositions)),
  ];
  const back = job.parent
    ? h("a", { href: url`#/jobs/${job.parent}/revise` }, "change the revision")
    : h("a", { href: "#/" }, "post the zone again");
  const isShort = error.code === "not_enough_seats" || error.code === "priority_conflict";
  const again = action(
    error.code === "time_limit" ? "Run it again, for up to an hour" : "Run it again",
    rerun(error.code === "time_limit" ? "time_limit_seconds=3600" : "model=compact"),
  );
  return [
    card(
      CAUSES[error.code] ?? "The job failed",
      h("p", explanation(error)),
      error.shortages && shortageTable(error.shortages),
    ),
    seatPlanCard({ job, path, canWrite }),
    canWrite &&
    card(
      "What now?",
      note(isShort ? "Add seats and " : "You can ", back, ", or solve it as it is:"),
      h("div.row", modes, !isShort && again),
      positions,
    ),
    warnings(job),
    error.certified && !isRegional && auditFile(path),
    canWrite && eraser(path),
  ];
}
