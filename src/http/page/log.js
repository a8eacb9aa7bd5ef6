// A zone's log: who posted, published and erased what, with which seed.

import { get, saveText, url } from "./api.js";
import { h, time } from "./dom.js";
import { isolated } from "./names.js";
import { action, card, figure, note, paged, text } from "./widgets.js";

const ACTIONS = {
  post: "Posted",
  revision: "Revised",
  publication: "Published",
  withdrawal: "Withdrawn",
  erasure: "Erased",
};
const SHOWN_AT_FIRST = 10;
const SHORT_HASH = 12;
// The end of a job's id is its random part.
const SHORT_ID = 8;

const shortHash = (hash) => hash && h("code", { title: hash }, hash.slice(0, SHORT_HASH));

const COLUMNS = [
  figure("Entry", (entry) => entry.number),
  text("Time", (entry) => time(entry.time)),
  text("What", (entry) => ACTIONS[entry.action] ?? entry.action),
  text("Job", (entry) => h("code", { title: entry.job }, entry.job.slice(-SHORT_ID))),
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

export async function logCard(zone, signal) {
  const path = url`zones/${zone}/log`;
  const [{ last_hash: lastHash }, entries] = await Promise.all([
    get(`${path}?limit=1`, signal),
    paged("Log", COLUMNS, path, "Nothing has been logged yet.", signal, SHOWN_AT_FIRST),
  ]);
  return card(
    "Log",
    entries,
    lastHash && [
      note("Keep the last hash out of the board's reach, or the log could be written anew: ", h("code.hash", lastHash)),
      h("div.row", action("Download the log", () => save(path))),
    ],
  );
}
