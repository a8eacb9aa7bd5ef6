// The form for late changes.

import { fill, h } from "./dom.js";
import { choice, entries, field, filePicker, sender, SHORTAGE_MODES, tableOptions } from "./forms.js";
import { card, note } from "./widgets.js";

/** Collects names from a list of suggestions. One that is typed but not yet added counts too. */
function collector(name, label, options) {
  const [input, chips] = [h("input", { name, list: `${name}-list`, autocomplete: "off" }), h("ul.chips")];
  function add() {
    const value = input.value.trim();
    if (!value) return;
    const remove = () => {
      chip.remove();
      input.focus();
    };
    const chip = h(
      "li",
      h("input", { type: "hidden", name, value }),
      value,
      h("button.quiet", { type: "button", "aria-label": `Keep ${value} open`, onclick: remove }, "×"),
    );
    chips.append(chip);
    input.value = "";
  }
  input.addEventListener("keydown", (event) => event.key === "Enter" && (event.preventDefault(), add()));
  const list = fill(
    h("datalist", { id: `${name}-list` }),
    options.map(([value, words]) => h("option", { value }, words)),
  );
  return h(
    "div",
    h(
      "div.row.bottom",
      h("label.field", label, input),
      h("button", { type: "button", "aria-label": `Add to: ${label}`, onclick: add }, "Add"),
    ),
    list,
    chips,
  );
}

// The last job's form is kept, so that a revision that failed can be changed instead of typed again.
let kept = {};

export function reviseView(context) {
  if (kept.path !== context.path) kept = { path: context.path, form: build(context) };
  return kept.form;
}

function build({ overview, path }) {
  const { area, send } = sender();
  function onsubmit(event) {
    event.preventDefault();
    send(`${path}/revise`, () => entries(form));
  }
  const open = (rows) => rows.filter((row) => row.capacity > 0);
  const form = h(
    "form.stack",
    { onsubmit },
    note("A revision is a new job. Everyone whose seat is still there keeps it, and this job stays as it is."),
    card(
      "Close",
      h(
        "div.fields",
        collector(
          "close_centers",
          "Centers to close",
          open(overview.centers).map((center) => [center.center, center.name ?? center.city]),
        ),
        collector("close_cities", "Cities to close", open(overview.cities).map((city) => [city.city])),
      ),
    ),
    card(
      "Add or change",
      h(
        "div.drops",
        filePicker("students", "Late students", "A known roll number replaces the old row"),
        filePicker("centers", "New or changed centers", "Code, city, seats, rating"),
      ),
      h("details", h("summary", "Classes and headers"), h("div.stack", tableOptions())),
      field(
        "Students who have withdrawn",
        h("textarea", { name: "remove_students", rows: 2 }),
        "One roll number on each line.",
      ),
    ),
    card(
      null,
      h(
        "fieldset",
        h("legend", "If seats run short"),
        Object.entries(SHORTAGE_MODES).map(([mode, label]) =>
          choice("on_shortage", mode, label, mode === overview.options.on_shortage)
        ),
      ),
    ),
    h("div.row", h("button.primary", "Revise")),
    area,
  );
  return form;
}
