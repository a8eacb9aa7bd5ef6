// The public API. The key stays in this tab's storage, and travels only in a header.

export class Problem extends Error {
  constructor(status, body) {
    super(
      body?.detail ??
        (status
          ? `The service answered ${status}. Try again.`
          : "The service cannot be reached. Check the connection, and try again."),
    );
    Object.assign(this, { status, code: body?.code, errors: body?.errors ?? [] });
  }
}

export const key = {
  get: () => sessionStorage.getItem("key"),
  set: (text) => (text ? sessionStorage.setItem("key", text) : sessionStorage.removeItem("key")),
};

const authorization = () => (key.get() ? { Authorization: `Bearer ${key.get()}` } : {});

/** A template tag that makes each value one segment of a path, or one value of a query. */
export const url = (parts, ...values) => String.raw({ raw: parts }, ...values.map(encodeURIComponent));

/** A query of those `parameters` that have a value. */
export const query = (parameters) => new URLSearchParams(Object.entries(parameters).filter(([, value]) => value));

export async function request(path, { method = "GET", signal, body } = {}) {
  const response = await fetch(path, { method, signal, body, headers: authorization() }).catch((error) => {
    throw signal?.aborted ? error : new Problem(0);
  });
  if (!response.ok) throw new Problem(response.status, await response.json().catch(() => null));
  return response;
}

export const get = async (path, signal) => (await request(path, { signal })).json();
export const post = async (path) => (await request(path, { method: "POST" })).json();
export const patch = (path, changes) =>
  request(path, { method: "PATCH", body: new Blob([JSON.stringify(changes)], { type: "application/json" }) });

/** As `get`, but null for what is not there. */
export async function find(path, signal) {
  try {
    return await get(path, signal);
  } catch (error) {
    if (error.status === 404) return null;
    throw error;
  }
}

/** Unlike fetch, this reports an upload's progress, and parses SVG with no sink for markup. */
function exchange(method, path, responseType, body, onProgress, headers) {
  return new Promise((resolve, reject) => {
    const xhr = Object.assign(new XMLHttpRequest(), { responseType });
    xhr.open(method, path);
    Object.entries({ ...authorization(), ...headers }).forEach(([name, value]) => xhr.setRequestHeader(name, value));
    if (onProgress) xhr.upload.onprogress = (event) => onProgress(event.loaded / (event.total || 1));
    xhr.onloadend = () => (xhr.status >= 200 && xhr.status < 300
      ? resolve(xhr.response)
      : reject(new Problem(xhr.status, xhr.response)));
    xhr.send(body);
  });
}

export const upload = (path, form, attempt, onProgress) =>
  exchange("POST", path, "json", form, onProgress, attempt && { "Idempotency-Key": attempt });
export const drawing = async (path) => (await exchange("GET", path, "document")).documentElement;

function addressOf(blob) {
  const address = URL.createObjectURL(blob);
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
  return address;
}

/** A link cannot carry the key, so a file is fetched first, and then has an address in the browser's memory. */
async function fetchFile(path) {
  const response = await request(path);
  const address = addressOf(await response.blob());
  return { address, name: response.headers.get("Content-Disposition")?.match(/filename="(.*?)"/)?.[1] ?? "" };
}

function save({ address, name }) {
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
}

export const saveText = (text, name) => save({ address: addressOf(new Blob([text])), name });

/** Saves a file under the name that the service gives it, unless there is another `name`. */
export async function download(path, name) {
  const file = await fetchFile(path);
  save({ ...file, name: name ?? file.name });
}

/** Opens a paper in a tab of its own, ready to print. Where the browser allows no tab, the paper is saved. */
export async function openToPrint(path) {
  const file = await fetchFile(path);
  const tab = open(file.address);
  if (tab) tab.addEventListener("load", () => tab.print());
  else save(file);
}

/** A job's events until its stream closes. EventSource cannot send a key. */
export async function* events(id, signal) {
  const reader = (await request(url`jobs/${id}/events`, { signal })).body.pipeThrough(new TextDecoderStream())
    .getReader();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const blocks = (rest + chunk.value).split("\n\n");
    rest = blocks.pop();
    for (const block of blocks) {
      const [, name, data] = block.match(/^event: (\w+)\ndata: (.*)$/s) ?? [];
      if (name) yield { name, data: JSON.parse(data) };
    }
  }
}
