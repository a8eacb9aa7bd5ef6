// The form that starts a job.

import { download, request, url } from "./api.js";
import { columnMenus } from "./columns.js";
import { h } from "./dom.js";
import { choice, entries, examTables, field, filePicker, ONE_SITTING, select, sender, SHORTAGE_MODES, tableOptions, tick } from "./forms.js";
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
  const canWrite = about.key?.access !== "read";
  return [
    h("h1", "New allotment"),
    canWrite ? kept : card(null, h("p", "Your key may only read. ", h("a", { href: "#/jobs" }, "See the jobs"), ".")),
  ];
}

function examHelp() {
  const save = () => download("samples/exam.xlsx", "exam.xlsx");
  return [
    note(
      "Give the centers a column of seats for each shift, such as “Seats FN”, ",
      "and the students their papers and needs. Those two files are enough. ",
      action("Download an exam to copy", save, ".quiet"),
    ),
    tick("exam", "Read the columns of papers and needs, even if the seats are not given by shift"),
  ];
}

function build() {
  const { area, send } = sender();
  const zone = h("input", { name: "zone", required: true, maxlength: 80, autocomplete: "off" });
  const data = () => {
    const all = entries(form);
    all.delete("zone");
    if (all.has("number_seats") && !all.get("shifts")?.name) all.set("shifts", ONE_SITTING);
    all.delete("number_seats");
    return all;
  };
  const menus = columnMenus("preview", data);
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
      // No sample has schools.
      for (const part of ["max_per_center", "min_per_center", "max_trip_km"]) all.delete(part);
      all.set("workbook", await (await request(`samples/${name}`)).blob(), name);
      return { path: url`zones/${target}/solve`, data: all };
    });
  };
  const onsubmit = (event) => {
    event.preventDefault();
    send(async () => ({ path: url`zones/${zone.value.trim()}/solve`, data: await menus.complete() }));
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
      examTables({ above: examHelp() }),
      schoolFields(),
    ),
    menus.area,
    card(
      "Options",
      field("Zone", zone, "The name that this job is filed under."),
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
      h("details", h("summary", "Classes and headers"), h("div.stack", tableOptions())),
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
