// What students have been told. A job has no `publication` until its zone has published one.

export const isInForce = (job) => job.publication?.state === "in_force";
export const isOutOfForce = (job) => Boolean(job.publication) && !isInForce(job);

/** Whether the zone's students know their cities and shifts, and not yet their centers. */
export const areOnlyCitiesOut = ({ term }) => term?.reveal === "city";

/** Whether this revision was made while only cities were out. A change of center is then no move. */
export function keptOnlyCities({ job: { changes = [] }, overview }) {
  // A regional office is not shown a job's changes.
  return overview.summary.announced > 0 || changes.some((change) => change.code === "centers_dealt_anew");
}
