// Asks for a key, where the service has them.

import { get, key } from "./api.js";
import { forgetResult } from "./context.js";
import { fill, go, h } from "./dom.js";
import { field } from "./forms.js";
import { card, note, problem } from "./widgets.js";

function keyInWords({ name, access, zones, regions }) {
  const using = ["You are using ", h("strong", name)];
  if (access === "lookup") {
    const why = ", which is a portal's key. It may only look up one student at a time, so it cannot open this page.";
    return h("p.alert", { role: "alert" }, h("span", using, why, " Ask the operator for a key that may read."));
  }
  const where = zones[0] === "*" ? "every zone" : zones.join(", ");
  return h("p", using, `, which may ${access === "read" ? "read" : "read and change"} ${where}`, regions && `, but only ${regions.join(", ")} there`, ".");
}

/** Nothing for a key that sees whole zones. */
export const regionsNote = ({ key: own }) =>
  own?.regions && note("Your key sees only ", h("strong", own.regions.join(", ")), ". All figures and lists are of that part.");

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
      // Another key may be allowed to see less of it, or more.
      forgetResult();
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
      own && keyInWords(own),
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
