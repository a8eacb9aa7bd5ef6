// The form that starts a job.

import { download, query, request, url } from "./api.js";
import { columnMenus } from "./columns.js";
import { mayWrite } from "./context.js";
import { h } from "./dom.js";
import {
  choice,
  entries,
  examPickers,
  field,
  filePicker,
  letterheadFields,
  nameBox,
  ONE_SITTING,
  select,
  sender,
  SHORTAGE_MODES,
  tableOptions,
  tick,
} from "./forms.js";
import { roomFields } from "./rooms.js";
import { schoolFields } from "./schools.js";
import { action, card, note } from "./widgets.js";

// It is made once, so that it still holds its files when the officer comes back from a job.
let kept;
// The zones that the key is for, or null for all.
let zones;

export function startView({ about }) {
  kept ??= build();
  const zone = kept.querySelector("[name=zone]");
  zones = about.key && about.key.zones[0] !== "*" ? about.key.zones : null;
  if (zones && !zones.includes(zone.value)) zone.value = zones[0] ?? "";
  return [
    h("h1", "New allotment"),
    mayWrite(about) ? kept : card(null, h("p", "Your key may only read. ", h("a", { href: "#/zones" }, "See the zones"), ".")),
  ];
}

function examFields() {
  const save = () => download("samples/exam.xlsx", "exam.xlsx");
  return [
    note(
      "Give the centers a column of seats for each shift, such as “Seats FN”, ",
      "and the students their papers and needs. Those two files are enough. ",
      action("Download an exam to copy", save, ".quiet"),
    ),
    tick("exam", "Read the columns of papers and needs, even if the seats are not given by shift"),
    h("div.drops", examPickers()),
  ];
}

const regionFields = () => [
  note(
    "Give the centers or the cities a column that names each city's region, and set its menu under “Columns” to “region”. ",
    "Each region then has its own figures, lists and papers.",
  ),
  tick("keep_to_region", "Seat each student in the region of their first choice"),
];

/** For what few need. */
const folded = (title, content) => h("details", h("summary", title), h("div.stack", content));

function build() {
  const zone = h("input", { name: "zone", required: true, maxlength: 80, autocomplete: "off" });
  const jobName = nameBox();
  const solvePath = (target) => `${url`zones/${target}/solve`}?${query({ name: jobName.value })}`;
  const data = () => {
    const all = entries(form);
    all.delete("zone");
    if (all.has("number_seats") && !all.get("shifts")?.name) all.set("shifts", ONE_SITTING);
    all.delete("number_seats");
    return all;
  };
  const menus = columnMenus("preview", data);
  const { area, send } = sender({ advise: menus.advise });
  const sample = (name, title) => () => {
    // A portal may look seats up in a zone's latest result, which a sample must not become unasked.
    const target = !zones || zones.includes(title) ? title : zone.value.trim();
    if (
      target !== title &&
      !confirm(
        `Your key is not for a zone of samples. This sample would become the latest result of ${target}, until you erase it. Go on?`,
      )
    ) return;
    send(async () => {
      const all = data();
      for (const input of form.querySelectorAll("[type=file]")) all.delete(input.name);
      for (const part of ["column", "class_order", "paper_classes", "priority_by", "exam", "number_of_classes", "within_city"]) all.delete(part);
      // No sample has schools or regions.
      for (const part of ["max_per_center", "min_per_center", "max_trip_km", "keep_to_region"]) all.delete(part);
      all.set("workbook", await (await request(`samples/${name}`)).blob(), name);
      return { path: solvePath(target), data: all };
    });
  };
  const onsubmit = (event) => {
    event.preventDefault();
    send(async () => ({ path: solvePath(zone.value.trim()), data: await menus.complete() }));
  };
  const decimal = (name, placeholder, min = 0) => h("input", { name, type: "number", step: "any", min, placeholder });
  const form = h(
    "form.stack",
    { onsubmit, onchange: menus.onchange },
    h(
      "div.row.ends",
      note("Give the students and the centers. allot finds the best seat for each, and proves it."),
      h(
        "div.row",
        h("button", { type: "button", onclick: sample("example.json", "Example") }, "Try the example"),
        h("button", { type: "button", onclick: sample("exam.json", "Exam") }, "Try an exam with shifts"),
        h("button", { type: "button", onclick: sample("generated.json", "Generated") }, "Try 100,000 students"),
      ),
    ),
    card(
      "Files",
      h(
        "div.drops",
        filePicker("students", "Students", "Roll number, class or marks, city choices"),
        filePicker("centers", "Centers", "Code, city, seats, rating"),
        filePicker("cities", "Cities", "Optional: positions, for the map"),
        filePicker("workbook", "Or all in one", "A workbook, or a problem in JSON"),
      ),
      note(
        "Excel, CSV or ODS, as they are. Other columns, such as names, are stored only if you tick them. ",
        action("Download a template", () => download("samples/template.xlsx", "zone.xlsx"), ".quiet"),
      ),
      roomFields(),
      folded("Shifts, papers and needs", examFields()),
      folded("Regions", regionFields()),
      schoolFields(),
    ),
    menus.area,
    card(
      "Options",
      h(
        "div.row.top",
        field("Zone", zone, "One for each session of an exam, such as “Entrance 2027 April”."),
        field("Name of this job", jobName, "To tell it from the others, such as “5% held back”."),
      ),
      field(
        "Seats to hold back",
        h("input", { name: "hold_back", placeholder: "None", autocomplete: "off" }),
        "A share of each center, such as 5%, or a number of seats in each. They stay free for late changes.",
      ),
      tick("number_seats", "Number the seats. This is for one sitting: shifts and rooms always have seat numbers."),
      h(
        "fieldset",
        h("legend", "If seats run short"),
        Object.entries(SHORTAGE_MODES).map(([mode, label]) =>
          choice(
            "on_shortage",
            mode === "fail" ? "" : mode,
            mode === "fail" ? `${label} (unless the file says otherwise)` : label,
            mode === "fail",
          )
        ),
      ),
      folded("Title and instructions", letterheadFields()),
      folded("Classes and headers", tableOptions()),
      h(
        "details",
        h("summary", "Distance, time and lottery"),
        h(
          "div.fields",
          field(
            "Farthest seat, in km",
            decimal("max_distance_km", "No limit"),
            "For students sent to the nearest city.",
          ),
          field(
            "Measure that from",
            select("distance_from", { "": "The city that they wanted", home: "Their home, where it is known" }),
            "A home is a student's position, or their school's.",
          ),
          field("Time limit, in seconds", decimal("time_limit_seconds", "300"), "Then the best so far is taken."),
          field(
            "Lottery seed",
            h("input", { name: "seed", inputmode: "numeric", pattern: "[0-9]*", placeholder: "0" }),
            "Decides between students who are alike.",
          ),
          field(
            "Public number",
            h("input", { name: "seed_from", maxlength: 500 }),
            "In place of a seed: one that was named before it was known.",
          ),
          field(
            "Choices against centers",
            decimal("alpha", "Choices come first"),
            "How many centers one missed choice is worth. Below 1, closing a center comes first.",
          ),
        ),
      ),
    ),
    h("div.row", h("button.primary", "Allot seats")),
    area,
  );
  return form;
}
