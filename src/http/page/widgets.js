// The pieces that several views share.

import { download, get, request } from "./api.js";
import { counted, fill, go, h, number, percent } from "./dom.js";
import { inPageTerms } from "./terms.js";

const STATUSES = { queued: "Waiting", running: "Running", succeeded: "Done", failed: "Failed", cancelled: "Cancelled" };
export const STATES = { in_force: "In force", draft: "Draft", replaced: "Replaced", withdrawn: "Withdrawn" };
export const LIST_FORMATS = { xlsx: "Excel workbook", csv: "CSV" };
const PAGE = 50;

/** Once its zone has published, a finished job is known by whether it is in force. */
export function status(job) {
  const state = job.publication?.state;
  const isEarly = state === "in_force" && job.publication.reveal === "city";
  return h(`span.status.${state ?? job.status}`, state ? STATES[state] : STATUSES[job.status], isEarly && ": cities only");
}

export const card = (title, ...children) => h("section.card", title && h("h2", title), children);
export const note = (...children) => h("p.note", children);
export const tile = (title, value, words, isAlarming) =>
  h(isAlarming ? "div.alarming" : "div", h("dt", title), h("dd", value), h("dd", words));
export const meter = (part, whole) =>
  h("span.level", h("progress", { value: part, max: whole, "aria-hidden": "true" }), percent(part, whole));

export const inlineField = (label, control) => h("label.inline", label, control);

/** A menu that is not sent with its form. Each of `options` is a value and its words. */
export function menu(label, options, current, choose) {
  const option = ([value, words]) => h("option", { value, selected: value === current }, words);
  return h("select", { "aria-label": label, onchange: (event) => choose(event.target.value) }, options.map(option));
}

export const sheetTitle = (file, sheet) => [file, sheet].filter(Boolean).join(", sheet ");
export const fieldInWords = (field) => field.replaceAll("_", " ").replace(/(\d+)$/, " $1");

const cell = (tag, column, content) =>
  h(column.figure ? `${tag}.figure` : tag, { scope: tag === "th" && "col" }, content);
const cells = (columns, row) => h("tr", columns.map((column) => cell("td", column, column.show(row))));

/** A column of text, and one of figures. `show` gives a row's cell. */
export const text = (title, show) => ({ title, show });
export const figure = (title, value) => ({
  title,
  figure: true,
  show: (row) => (typeof value(row) === "number" ? number(value(row)) : value(row)),
});

export function table(label, columns, rows) {
  const head = h("thead", h("tr", columns.map((column) => cell("th", column, column.title))));
  return h(
    "div.scroll",
    { tabindex: 0, role: "region", "aria-label": label },
    h("table", head, h("tbody", rows.map((row) => cells(columns, row)))),
  );
}

/** A table that grows by a page at a time. `load(cursor)` gives `items` and `next_cursor`. */
function growing(label, columns, first, load, none) {
  if (!first.items.length) return note(none);
  const shown = table(label, columns, first.items);
  let cursor = first.next_cursor;
  const more = action("Show more", async () => {
    const page = await load(cursor);
    shown.querySelector("tbody").append(...page.items.map((row) => cells(columns, row)));
    cursor = page.next_cursor;
    if (cursor === null) {
      more.remove();
      cutShort.remove();
      shown.focus({ preventScroll: true });
    }
  });
  const cutShort = h("p.on-paper", h("strong", "This list is not complete: it has more rows than were printed."));
  return h("div.stack", shown, cursor !== null && [more, cutShort]);
}

export async function paged(label, columns, path, none, signal, first = PAGE) {
  const load = (cursor) =>
    get(`${path}${path.includes("?") ? "&" : "?"}limit=${cursor ? `${PAGE}&cursor=${cursor}` : first}`, signal);
  return growing(label, columns, await load(), load, none);
}

export function long(label, columns, rows, none, size = PAGE) {
  const load = (start) => ({
    items: rows.slice(start, start + size),
    next_cursor: start + size < rows.length ? start + size : null,
  });
  return growing(label, columns, load(0), load, none);
}

export const lacksPositions = ({ errors = [] }) =>
  errors.length > 0 && errors.every((fault) => fault.code === "missing_position" && fault.pointer.startsWith("/cities"));

/** `advise` gives the buttons that follow a fault's advice. */
export function problem(error, advise) {
  const faults = error.errors ?? [];
  if (lacksPositions(error)) {
    return problem(
      new Error(
        `To find the nearest city, each city needs a latitude and a longitude. Give them in a file of cities. ${
          faults[0].message.match(/".*"/)[0]
        } has none${faults.length > 1 ? ", and neither have others" : ""}.`,
      ),
    );
  }
  const place = (fault) => [fault.file ?? fault.pointer, fault.sheet && h("span.note", `, sheet ${fault.sheet}`)];
  const columns = [
    text("File", place),
    figure("Row", (fault) => String(fault.row ?? "")),
    text("Column", (fault) => [fault.column, fault.header && h("span.note", ` ${fault.header}`)]),
    text("What is wrong, and the cure", (fault) => [inPageTerms(fault.message), advise?.(fault)]),
  ];
  const total = Number(error.message.match(/\d+/)?.[0] ?? faults.length);
  const heading = faults.length ? `Nothing was solved: the input has ${counted(total, "fault")}.` : error.message;
  return h(
    "div.alert.faults",
    { role: "alert", tabindex: -1 },
    h("p", h("strong", heading), error.status === 401 && [" ", h("a", { href: "#/key" }, "Enter a key")]),
    faults.length > 0 && table("Faults", columns, faults),
  );
}

/** A button that is busy while `work` runs, and shows what went wrong below its row. */
export function action(label, work, kind = "") {
  let trouble;
  const onclick = async () => {
    if (button.ariaBusy) return;
    button.ariaBusy = "true";
    trouble?.remove();
    try {
      await work();
    } catch (error) {
      trouble = problem(error);
      (button.closest(".row") ?? button).after(trouble);
    }
    button.ariaBusy = null;
  };
  const button = h(`button${kind}`, { type: "button", onclick }, label);
  return button;
}

/** Opens a form over the page. `submit` is given the form, and may give the element to focus once it has closed. */
export function dialog({ title, content, button, submit }) {
  const main = action(button, async () => {
    if (!form.reportValidity()) return;
    const next = await submit(form);
    box.close();
    next?.focus();
  }, ".primary");
  function onsubmit(event) {
    event.preventDefault();
    main.click();
  }
  const cancel = h("button", { type: "button", onclick: () => box.close() }, "Cancel");
  // Unless there is something to type, the keyboard starts above what is to be read.
  const heading = h("h2", { tabindex: -1 }, title);
  const form = h("form.stack", { onsubmit }, heading, content, h("div.row", main, cancel));
  const box = h("dialog", { "aria-label": title, onclose: () => box.remove() }, form);
  // It outlasts a view that is drawn anew, as when a job ends.
  document.body.append(box);
  box.showModal();
  (form.querySelector("input:not([type])") ?? heading).focus();
}

export const downloads = (path, formats, title = "Download") =>
  h(
    "div.row.actions",
    { role: "group", "aria-label": title },
    h("span.note", title),
    Object.entries(formats).map(([format, label]) => action(label, () => download(`${path}format=${format}`))),
  );

export const auditFile = (path) =>
  h("div.row.actions", h("span.note", "For an auditor"), action("Audit file", () => download(`${path}/audit`)));

export function eraser(path) {
  async function erase() {
    if (!confirm("Erase this job and its students for good?")) return;
    await request(path, { method: "DELETE" });
    go("#/jobs");
  }
  return h("div.row", action("Erase this job", erase, ".quiet"));
}

/** A search box over `rows`, with the list that `show` makes of those that match. */
export function searchable(label, rows, words, show, ...controls) {
  const [list, box] = [h("div"), h("input", { type: "search" })];
  const refresh = () =>
    fill(list, show(rows.filter((row) => words(row).toLowerCase().includes(box.value.trim().toLowerCase()))));
  refresh();
  return [h("div.row.ends", { oninput: refresh }, h("label.field", label, box), controls), list];
}

/** All but those that the headline already gives, and the one that publishing a job has settled. */
export function warnings(job, advise) {
  const hidden = ["unallotted", "not_proven", job.publication?.published_at && "not_in_force"];
  const shown = job.warnings.filter((warning) => !hidden.includes(warning.code));
  const item = (warning) => h("li", inPageTerms(warning.message), advise?.(warning));
  return shown.length > 0 && h("ul.alert.mild", shown.map(item));
}
