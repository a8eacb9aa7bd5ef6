// A plan as a file that a board keeps.

import { saveText } from "./api.js";
import { fill, h } from "./dom.js";
import { action, note, problem } from "./widgets.js";

export const PLAN_NAME = "plan.json";
// A workbook or a whole problem that was chosen by mistake need not be read.
const MAX_PLAN_BYTES = 1 << 20;

async function planIn(file) {
  const plan = file.size <= MAX_PLAN_BYTES && (await file.text().then(JSON.parse).catch(() => null));
  if (plan?.version !== undefined && Array.isArray(plan.tables)) return plan;
  throw new Error(`${file.name} is not a plan. Choose a file that “Save the plan” gave you, such as ${PLAN_NAME}.`);
}

/** The form's fields do not show what a plan sets. */
function settingsInWords({ settings }) {
  const one = ([name, value]) => name.replaceAll("_", " ") + (value === true ? "" : ` (${value})`);
  const all = Object.entries(settings ?? {}).filter(([, value]) => value !== false && value !== null).map(one);
  return all.length > 0 && ` Unless the form says otherwise, it also sets: ${all.join(", ")}.`;
}

/**
 * The buttons that save a plan, load one and drop it. `completePlan` gives the plan to save.
 * `use` is given each plan that is loaded, and null when it is dropped.
 */
export function planFile(completePlan, use) {
  const [status, trouble] = [h("div.row", { hidden: true }), h("div.outcome")];
  // Its name lets a plan be dropped on the form together with the files.
  const input = h("input", { type: "file", name: "plan", accept: ".json", hidden: true, onchange: load });
  const choose = h("button.quiet", { type: "button", onclick: () => input.click() }, "Use a saved plan");
  const save = action("Save the plan", async () => saveText(`${JSON.stringify(await completePlan(), null, 2)}\n`, PLAN_NAME), ".quiet");
  const element = h("div.stack.plan", status, h("div.row.menus", save, choose, input), trouble);

  function drop() {
    fill(status).hidden = true;
    choose.focus();
    use(null);
  }

  async function load(event) {
    event.stopPropagation();
    const [file] = input.files;
    // The same file may be mended and chosen again.
    input.value = "";
    if (!file) return;
    fill(trouble);
    try {
      const plan = await planIn(file);
      const words = note("The files are read by the plan ", h("strong", file.name), ".", settingsInWords(plan));
      fill(status, words, h("button.quiet", { type: "button", onclick: drop }, "Drop the plan")).hidden = false;
      use(plan);
    } catch (error) {
      fill(trouble, problem(error));
      element.closest("[hidden]")?.removeAttribute("hidden");
      trouble.firstChild.focus();
    }
  }

  return { element, save };
}
