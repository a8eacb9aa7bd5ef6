// Shows the view that the address names. All of it stands after the #, so no server or log sees a roll number in it.

import { get } from "./api.js";
import { fill, go, h } from "./dom.js";
import { shareOut } from "./forms.js";
import { homeView } from "./home.js";
import { jobView } from "./job.js";
import { jobsView, zonesView } from "./jobs.js";
import { keyView, regionsNote } from "./key.js";
import { startView } from "./start.js";
import { action, problem } from "./widgets.js";

const main = document.querySelector("main");
let leaving = new AbortController();

async function view(signal) {
  const [section, ...rest] = location.hash.split("/").slice(1).map(decodeURIComponent);
  const about = await get("about", signal);
  const context = { about, signal };
  document.querySelector("[href='#/key']").hidden = !about.needs_key;
  if (about.needs_key && (!about.key || about.key.access === "lookup" || section === "key")) return keyView(context);
  if (section !== "zones" && section !== "jobs") return startView(context);
  const [all, one] = section === "zones" ? [zonesView, homeView] : [jobsView, jobView];
  return [regionsNote(about), await (rest[0] ? one(context, ...rest) : all(context))];
}

async function show(event) {
  // Only a change of address has a new one.
  if (event?.newURL) document.querySelector("dialog")?.close();
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  main.ariaBusy = "true";
  const trouble = (
    error,
  ) => [
    h("h1", "This cannot be shown"),
    problem(error),
    h("div.row", action("Try again", () => go(location.hash || "#/"))),
  ];
  const content = await view(signal).catch(trouble);
  if (signal.aborted) return;
  const focused = main.contains(document.activeElement) ? document.activeElement : null;
  fill(main, content).ariaBusy = null;
  document.title = `${main.querySelector("h1").textContent} · allot`;
  const section = location.hash.match(/^#\/(jobs|zones|key)/)?.[1] ?? "";
  for (const link of document.querySelectorAll("header nav a")) {
    link.ariaCurrent = link.hash === `#/${section}` ? "page" : null;
  }
  const wanted = main.querySelector("[autofocus]");
  if (wanted) return wanted.focus();
  if (!event) return;
  // The keyboard stays on the tab or the field that led here, and otherwise starts at the heading.
  const same = focused?.matches(".tabs a")
    ? ".tabs [aria-current]"
    : focused?.name && `[name="${CSS.escape(focused.name)}"]`;
  const target = (same && main.querySelector(same)) || Object.assign(main.querySelector("h1"), { tabIndex: -1 });
  target.focus({ preventScroll: true });
  scrollTo(0, 0);
}

// One file on a box is the browser's to handle. Any other drop would be lost, or replace the page.
function onDrag(event) {
  const { items, files, types } = event.dataTransfer;
  if (!types.includes("Files") || (event.target.type === "file" && items.length === 1)) return;
  event.preventDefault();
  if (event.type === "drop") shareOut(files, [...main.querySelectorAll("input[type=file]")]);
}

addEventListener("dragover", onDrag);
addEventListener("drop", onDrag);
addEventListener("hashchange", show);
show();
