// A row of controls from which any number of entries are added to a list.

import { h } from "./dom.js";

let listCount = 0;

/** A box for text that suggests `options`, each a value and the words to show with it. */
export function suggesting(options, attributes) {
  const id = `suggestions-${++listCount}`;
  const input = h("input", { list: id, autocomplete: "off", ...attributes });
  const list = h("datalist", { id }, options.map(([value, words]) => h("option", { value }, words)));
  return { input, list };
}

/**
 * `fields` has, under each key of an entry, its `label` and `input`. It may have that input's `list`, `isOptional`, and
 * `fault`, which says what is wrong with a value. `inWords` describes an entry.
 *
 * `entries` gives those that were added, and one that is typed but not yet added. `lines` gives them in words.
 */
export function collector(fields, inWords) {
  const all = Object.values(fields);
  const [first] = all;
  const added = new Set();
  const chips = h("ul.chips");
  const valueOf = ({ input }) => input.value.trim();
  const isBegun = () => all.some(valueOf);
  const typed = () => Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, valueOf(field)]));

  // The browser then refuses to send a form with half an entry in it.
  function validate() {
    for (const field of all) {
      field.input.required = isBegun() && !field.isOptional;
      field.input.setCustomValidity((valueOf(field) && field.fault?.(valueOf(field))) || "");
    }
  }

  function add() {
    if (!isBegun() || !all.every(({ input }) => input.reportValidity())) return;
    const entry = typed();
    function remove() {
      added.delete(entry);
      chip.remove();
      first.input.focus();
    }
    const undo = h("button.quiet", { type: "button", "aria-label": `Undo: ${inWords(entry)}`, onclick: remove }, "×");
    const chip = h("li", inWords(entry), undo);
    added.add(entry);
    chips.append(chip);
    all.forEach(({ input }) => (input.value = ""));
    validate();
    first.input.focus();
  }

  function onkeydown(event) {
    if (event.key !== "Enter" || !event.target.matches("input")) return;
    event.preventDefault();
    add();
  }

  const row = h(
    "div.row.bottom",
    { oninput: validate, onkeydown },
    all.map(({ label, input }) => h("label.field", label, input)),
    h("button", { type: "button", "aria-label": `Add to: ${first.label}`, onclick: add }, "Add"),
  );
  const isWhole = () => all.every(({ input }) => input.validity.valid);
  return {
    element: h("div.collector", row, all.map(({ list }) => list), chips),
    entries: () => (isBegun() ? [...added, typed()] : [...added]),
    lines: () => [...[...added].map(inWords), isBegun() && (isWhole() ? inWords(typed()) : "not yet complete")].filter(Boolean),
    /** Fills in the first field, and gives the control that is to be filled next. */
    begin(value) {
      first.input.value = value;
      validate();
      return all[1].input;
    },
  };
}
