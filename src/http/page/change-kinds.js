// The kinds of late change, of which the form for a revision shows one at a time.

import { fill, h } from "./dom.js";
import { card } from "./widgets.js";

/** What a kind's controls hold, in words. */
function filledIn(panel) {
  const lines = [];
  for (const control of panel.querySelectorAll("[name]")) {
    if (control.type === "file") lines.push(control.files[0]?.name);
    else if (control.type === "checkbox") lines.push(control.checked && "yes");
    else if (control.value !== control.defaultValue) lines.push(control.value.trim().replace(/\s*\n\s*/g, ", ") || "none");
  }
  return lines.filter(Boolean);
}

/**
 * `groups` has a list of kinds under each heading. A kind has a `title`, its `content`, and perhaps a `collector`.
 * What is entered for one kind stays while another is shown, so it is listed: nothing is sent that cannot be seen.
 */
export function kindChooser(groups) {
  const kinds = Object.values(groups).flat().filter(Boolean);
  const others = h("div.outcome", { role: "region", "aria-label": "Also in this revision" });

  function listOthers() {
    const items = [];
    for (const { title, panel, collector } of kinds.filter((kind) => kind.panel.hidden)) {
      const lines = [...(collector?.lines() ?? []), ...filledIn(panel)];
      if (lines.length > 0) items.push(h("li", h("strong", title), `: ${lines.join("; ")}`));
    }
    fill(others, items.length > 0 && card("Also in this revision", h("ul.changes", items)));
  }

  function show(chosen) {
    for (const kind of kinds) {
      kind.panel.hidden = kind !== chosen;
      kind.button.ariaPressed = String(kind === chosen);
    }
    listOthers();
  }

  function choose(kind) {
    show(kind);
    kind.panel.querySelector("input, textarea").focus();
  }

  for (const kind of kinds) {
    kind.panel = card(kind.title, kind.content, kind.collector?.element);
    kind.button = h("button", { type: "button", onclick: () => choose(kind) }, kind.title);
  }
  show(null);

  const group = ([heading, own]) =>
    h("div.kinds", { role: "group", "aria-label": heading }, h("span.note", heading), h("div.row", own.map((kind) => kind?.button)));
  return {
    elements: [card("What has changed?", Object.entries(groups).map(group)), kinds.map((kind) => kind.panel), others],
    /** Shows the kind that a control belongs to, if it belongs to one. */
    reveal(control) {
      const kind = kinds.find(({ panel }) => panel.contains(control));
      if (kind) show(kind);
    },
  };
}
