// The story of trials/clients.py, through the generated and compiled package `client` alone.

const { readFileSync, writeFileSync } = require("node:fs");
const { ChangesFromJSON, Configuration, JobsApi, ProblemFromJSON, ResultsApi, Status, ZonesApi } = require("client");

const [basePath, accessToken, zone, problemFile, changesFile, zipFile] = process.argv.slice(2);
const configuration = new Configuration({ basePath, accessToken });
const jobs = new JobsApi(configuration);
const results = new ResultsApi(configuration);

async function polled(job) {
  while (job.status === Status.Queued || job.status === Status.Running) {
    job = await jobs.getJob({ id: job.id, wait: 1 });
  }
  if (job.status !== Status.Succeeded) throw new Error(JSON.stringify(job));
  return job;
}

async function main() {
  const problem = ProblemFromJSON(JSON.parse(readFileSync(problemFile)));
  const request = { zone, problem, onShortage: "leave_unallotted", idempotencyKey: "problem" };
  const first = await polled(await new ZonesApi(configuration).solve(request));
  const changes = ChangesFromJSON(JSON.parse(readFileSync(changesFile)));
  const { id } = await polled(await jobs.revise({ id: first.id, changes, idempotencyKey: "changes" }));
  const { student } = (await results.getResult({ id })).allotments[0];
  const papers = await results.getPrintout({ id, printout: "all" });
  writeFileSync(zipFile, Buffer.from(await papers.arrayBuffer()));
  const { center } = await results.getStudent({ id, student });
  console.log([first.id, id, center].join("\n"));
}

main();
