// What the views of one job are given.

import { get, url } from "./api.js";
import { jobAddress } from "./names.js";

// A result never changes, so its views share one copy.
let last = {};

export const mayWrite = (about) => !about.key || about.key.access === "write";

/** A key for some regions gets nothing that tells of the whole zone. */
export const isRegionalKey = (about) => Boolean(about.key?.regions);

export const jobContext = ({ about, signal }, job) => ({
  job,
  signal,
  path: url`jobs/${job.id}`,
  address: jobAddress(job.id),
  canWrite: mayWrite(about),
  isRegional: isRegionalKey(about),
});

/** The publication that is in force in a zone, if one is. */
export const currentTerm = ({ items }) => items.find((term) => !term.ended_at);

/** Adds the `overview` of a job that succeeded, and its zone's current `term`. */
export async function withResult(context) {
  const { job, path, signal } = context;
  if (last.id !== job.id) last = { id: job.id, overview: await get(`${path}/overview`, signal) };
  const { overview } = last;
  const term = job.publication && currentTerm(await get(url`zones/${job.zone}/publications`, signal));
  const centerNames = new Map(overview.centers.map((center) => [center.center, center.name]));
  return { ...context, overview, term, centerNames };
}

export const forgetResult = () => (last = {});
