// Asks for a key, where the service has them.

import { get, key } from "./api.js";
import { fill, go, h } from "./dom.js";
import { field } from "./forms.js";
import { card, note, problem } from "./widgets.js";

export function keyView({ about }) {
  const input = h("input", { type: "password", required: true, autocomplete: "off", pattern: "\\s*[!-~]+\\s*" });
  const outcome = h("div");
  async function onsubmit(event) {
    event.preventDefault();
    const before = key.get();
    key.set(input.value.trim());
    try {
      if (!(await get("about")).key) {
        throw new Error("This key is not known. Check it, or ask the operator for a new one.");
      }
      go(location.hash === "#/key" ? "#/jobs" : location.hash || "#/");
    } catch (error) {
      key.set(before);
      fill(outcome, problem(error));
    }
  }
  // Reloading also drops the files and the results that this tab holds.
  const forget = () => {
    key.set(null);
    location.reload();
  };
  const own = about.key;
  return [
    h("h1", "Your key"),
    card(
      null,
      own &&
        h(
          "p",
          "You are using ",
          h("strong", own.name),
          `, which may ${own.access === "read" ? "read" : "read and change"} ${
            own.zones[0] === "*" ? "every zone" : own.zones.join(", ")
          }.`,
        ),
      h(
        "form.stack",
        { onsubmit },
        field(own ? "Another key" : "Key", input, "The operator of this service gives it to you."),
        h(
          "div.row",
          h("button.primary", "Continue"),
          own && h("button", { type: "button", onclick: forget }, "Forget my key"),
        ),
        outcome,
      ),
      note("It is kept until this tab closes."),
    ),
  ];
}
