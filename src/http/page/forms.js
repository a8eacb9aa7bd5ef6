// What the forms that upload have in common.

import { upload, url } from "./api.js";
import { fill, go, h } from "./dom.js";
import { note, problem } from "./widgets.js";

export const SHORTAGE_MODES = {
  fail: "Stop, and say where seats are missing",
  leave_unallotted: "Seat as many as possible, and list the rest",
  nearest_city: "Send the rest to the nearest city with room",
};

export const PRIORITY_ORDERS = {
  highest_score: "Highest score first",
  lowest_score: "Lowest score first",
  earliest_time: "Earliest time first",
  latest_time: "Latest time first",
};

/** Seats are numbered in each shift, so one sitting gets its numbers by being declared as one. */
export const ONE_SITTING = new File(["Shift\n1\n"], "shifts.csv");

export const field = (label, control, hint) => h("label.field", label, control, hint && h("span.note", hint));
export const choice = (name, value, label, checked) =>
  h("label.choice", h("input", { type: "radio", name, value, checked }), label);

export const tick = (name, label) => h("label.choice", h("input", { type: "checkbox", name, value: "true" }), label);

/** A file control that takes a dropped file anywhere on it. */
export function filePicker(name, title, hint) {
  const input = h("input", { type: "file", name, "aria-label": title });
  const chosen = h("span.chosen");
  const clear = h("button.quiet", {
    type: "button",
    "aria-label": `Remove the file for ${title}`,
    onclick: () => {
      input.value = "";
      input.dispatchEvent(new Event("change", { bubbles: true }));
      input.focus();
    },
  }, "Remove");
  const show = () => {
    fill(chosen, input.files[0]?.name ?? "Drop a file, or choose one");
    clear.hidden = !input.files.length;
    box.classList.toggle("filled", input.files.length > 0);
    // No file may be sent that the officer cannot see.
    if (input.files.length) box.closest("details")?.setAttribute("open", "");
  };
  const over = (isOver) => () => box.classList.toggle("over", isOver);
  const box = h(
    "div.drop",
    { onchange: show, ondragenter: over(true), ondragleave: over(false), ondrop: over(false) },
    input,
    h("strong", title),
    h("span.note", hint),
    chosen,
    clear,
  );
  // A file that was mended and chosen again has the same name, and the browser would keep the old one.
  input.addEventListener("click", () => {
    input.value = "";
    show();
  });
  show();
  return box;
}

const FILE_NAMES = {
  plan: /^plan\b.*\.json$/i,
  workbook: /\.json(\.gz)?$/i,
  close_shifts: /clos.*shift/i,
  barred_pairs: /barred/i,
  rooms: /^(?!.*(cent(er|re)|venue|stud|cand|clos)).*rooms/i,
  students: /stud|cand|applic/i,
  centers: /cent(er|re)|venue/i,
  cities: /cit(y|ies)/i,
  // Only in the plural, since "shift 1.csv" would hold the students of one shift.
  shifts: /shifts|sessions/i,
  papers: /papers|subjects/i,
  facilities: /facilities/i,
  schools: /schools/i,
};

/** The tables that only a whole exam can have. */
export const examPickers = () => [
  filePicker("shifts", "Shifts", "Optional: code, and date and time"),
  filePicker("papers", "Papers", "Optional: code, and its shifts"),
  filePicker("facilities", "Facilities", "Optional: what a student can need"),
];

/** A job's name goes in the query, so its box is no entry of a form. */
export const nameBox = (value) => h("input", { value, maxlength: 100, placeholder: "Optional", autocomplete: "off" });

export const letterheadFields = ({ title, instructions } = {}) => [
  field("Title of the exam", h("input", { name: "title", value: title, maxlength: 200 }), "It heads every printed paper."),
  field("Instructions", h("textarea", { name: "instructions", rows: 5 }, instructions), "One on each line. They end every printed paper."),
];

/** Gives each of several dropped files a box: by its name, and else the largest to the first that is left. */
export function shareOut(files, inputs) {
  const free = new Set(inputs);
  const put = (file, input) => {
    const one = new DataTransfer();
    one.items.add(file);
    free.delete(input);
    input.files = one.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  };
  // With no other file for the centers, a list of rooms is that file.
  const hasCenters = [...files].some((file) => FILE_NAMES.centers.test(file.name)) ||
    inputs.some((input) => input.name === "centers" && input.files.length > 0);
  const names = Object.keys(FILE_NAMES).filter((name) => name !== "rooms" || hasCenters);
  const unnamed = [...files].sort((a, b) => b.size - a.size).filter((file) => {
    const input = names.map((name) =>
      [...free].find((it) => it.name === name && FILE_NAMES[name].test(file.name))
    ).find(Boolean);
    if (input) put(file, input);
    return !input;
  });
  const isBlank = inputs.every((input) => !input.files.length);
  for (const file of unnamed) {
    const boxes = [...free].filter((input) => !input.hidden && !input.closest("details"));
    const inSight = boxes.filter((input) => !input.closest("[hidden]"));
    const unfolded = inSight.length > 0 ? inSight : boxes;
    const empty = unfolded.filter((input) => !input.files.length);
    const isAlone = files.length === 1 && isBlank && /\.(xlsx?|ods)$/i.test(file.name);
    const input = (isAlone && empty.find((it) => it.name === "workbook")) || empty[0] || unfolded[0];
    if (input) put(file, input);
  }
}

export const select = (name, options, more) =>
  h("select", { name, ...more }, Object.entries(options).map(([value, label]) => h("option", { value }, label)));

/** How the students' priority is given. A revision cannot turn to scores or times. */
function classChoices(isRevision) {
  const check = (label) => () => (label.querySelector("input").checked = true);
  const own = choice("classes", "labels", "Our own labels, the highest priority first:");
  const standing = choice("classes", "standing", "A column of marks, or of times of application:");
  return h(
    "fieldset",
    h("legend", "Priority classes are given as"),
    choice("classes", "numbers", "Numbers, where 1 is the highest", true),
    choice("classes", "paper", "Gender and disability: women with a disability first, then men with one, women, men"),
    !isRevision && choice("classes", "equal", "None: all students are equal"),
    own,
    h("input", {
      name: "class_order",
      "aria-label": "Your labels, the highest priority first",
      placeholder: "PwD, SC|ST, General",
      oninput: check(own),
    }),
    !isRevision && [
      standing,
      select("priority_by", { "": "Choose who comes first", ...PRIORITY_ORDERS }, {
        "aria-label": "Who comes first",
        onchange: check(standing),
      }),
    ],
  );
}

/** The fields that say how to read a table of students. `parent` is the overview of a job that is being revised. */
export function tableOptions(parent) {
  const by = parent?.priority_by;
  const dateOrders = { "": "Not stated", day_first: "Day first: 3 April", month_first: "Month first: March 4" };
  return [
    by
      ? note(`${PRIORITY_ORDERS[by]}, as in this job. Give late students the same column.`)
      : classChoices(Boolean(parent)),
    (!parent || by?.endsWith("time")) &&
    field("Order of dates", select("date_order", dateOrders), "For times of application such as 03/04/2026."),
    field(
      "If a student answered twice",
      select("on_repeat", { "": "Stop, and name the rows", latest: "Keep the latest answer", first: "Keep the first answer" }),
    ),
    tick("higher_is_better", "The numbers under the cities are scores: the highest is the best"),
    field("Encoding", h("input", { name: "encoding", placeholder: "Unicode" }), "If names look wrong, such as windows-1251."),
    field(
      "Other headers",
      h("textarea", { name: "headers", rows: 2, placeholder: "Badge=student" }),
      "One on each line, for a column that is not recognized or is to be passed over: Age=ignore.",
    ),
  ];
}

/** The form's entries as the API takes them. */
export function entries(form) {
  const data = new FormData(form);
  const take = (name) => [data.get(name), data.delete(name)][0];
  const [classes, labels, by] = [take("classes"), take("class_order"), take("priority_by")];
  if (classes === "standing") data.set("priority_by", by || "not chosen");
  ["date_order", "on_repeat", "encoding"].filter((name) => !data.get(name)).forEach((name) => data.delete(name));
  // A text that was left alone must not replace that of the file, or of the job that is revised.
  for (const box of form.querySelectorAll("[name=title], [name=instructions]")) {
    if (box.value === box.defaultValue) data.delete(box.name);
  }
  if (classes === "equal") data.set("number_of_classes", "1");
  if (classes === "labels") data.set("class_order", labels.trim() || ",");
  if (classes === "paper") data.set("paper_classes", "true");
  take("headers").split("\n").filter((line) => line.trim()).forEach((line) => data.append("column", line));
  return data;
}

/**
 * Where an upload shows its progress and its faults. `send` posts the `data` that `prepare` gives to the `path` that it
 * gives, and leads to the new job. `otherPlace` says where a fault is that is in no table, in place of its JSON pointer.
 * `advise` gives the buttons for a fault.
 */
export function sender({ otherPlace, advise } = {}) {
  const area = h("div.outcome");
  let [isBusy, attempt] = [false, null];
  async function send(prepare) {
    if (isBusy) return;
    isBusy = true;
    attempt ??= crypto.getRandomValues(new Uint32Array(4)).join("-");
    const [bar, words] = [h("progress", { "aria-label": "Upload" }), h("span", { role: "status" }, "Preparing…")];
    fill(area, h("div.upload", bar, words)).scrollIntoView({ block: "nearest" });
    try {
      const { path, data } = await prepare();
      const job = await upload(path, await readable(data), attempt, (share) => {
        if (share < 1) bar.value = share;
        else bar.removeAttribute("value");
        fill(words, share < 1 ? `Uploading: ${Math.floor(100 * share)}%` : "Checking every row…");
      });
      attempt = null;
      fill(area);
      go(url`#/jobs/${job.id}`);
    } catch (error) {
      // With no clear answer the job may exist, and trying again must not make a second.
      if (error.status >= 400 && error.status < 500) attempt = null;
      error.errors?.forEach((fault) => (fault.file ??= otherPlace));
      fill(area, problem(error, advise)).firstChild.focus();
    }
    isBusy = false;
  }
  return { area, send };
}

/** A browser refuses to send a file that was saved again after it was chosen, and says only that the network failed. */
async function readable(data) {
  for (const file of [...data.values()].filter((value) => value instanceof File && value.name)) {
    await file.slice(0, 1).arrayBuffer().catch(() => {
      throw new Error(`${file.name} has changed since it was chosen. Choose it again.`);
    });
  }
  return data;
}
