// A zone's log: who posted, published and erased what, with which seed.

import { get, saveText, url } from "./api.js";
import { fill, h, time } from "./dom.js";
import { isolated, shortId } from "./names.js";
import { action, card, figure, note, paged, problem, text } from "./widgets.js";

const ACTIONS = {
  post: "Posted",
  revision: "Revised",
  publication: "Published",
  withdrawal: "Withdrawn",
  erasure: "Erased",
};
const SHOWN_AT_FIRST = 10;
const SHORT_HASH = 12;

const shortHash = (hash) => hash && h("code", { title: hash }, hash.slice(0, SHORT_HASH));

const COLUMNS = [
  figure("Entry", (entry) => entry.number),
  text("Time", (entry) => time(entry.time)),
  text("What", (entry) => ACTIONS[entry.action] ?? entry.action),
  text("Job", (entry) => h("code", { title: entry.job }, shortId(entry.job))),
  text("Key", (entry) => entry.key && isolated(entry.key)),
  text("Seed", (entry) => [entry.seed, entry.seed_from && h("span.note", " from ", isolated(entry.seed_from))]),
  text("Problem", (entry) => shortHash(entry.problem_hash)),
  text("Result", (entry) => shortHash(entry.result_hash)),
];

/** Every page, one after another, as `allot verify` reads them. */
async function save(path) {
  const pages = [await get(path)];
  while (pages.at(-1).next_cursor) pages.push(await get(`${path}?cursor=${pages.at(-1).next_cursor}`));
  saveText(pages.map((page) => JSON.stringify(page)).join("\n"), "log.json");
}

async function content(path, signal) {
  const [{ last_hash: lastHash }, entries] = await Promise.all([
    get(`${path}?limit=1`, signal),
    paged("Log", COLUMNS, path, "Nothing has been logged yet.", signal, SHOWN_AT_FIRST),
  ]);
  return [
    entries,
    lastHash && [
      note("Keep the last hash out of the board's reach, or the log could be written anew: ", h("code", lastHash)),
      h("div.row", action("Save the log", () => save(path))),
    ],
  ];
}

/** Few visitors need the log, so it is fetched when it is opened. */
export function logCard(zone, signal) {
  const shown = h("div.stack");
  async function ontoggle(event) {
    if (event.target.open) fill(shown, await content(url`zones/${zone}/log`, signal).catch(problem));
  }
  return card("Log", h("details", { ontoggle }, h("summary", "Who did what, and with which seed"), shown));
}
