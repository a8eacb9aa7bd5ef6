// A chart of a result.

import { drawing } from "./api.js";
import { fill, h } from "./dom.js";
import { problem } from "./widgets.js";

/** The service draws each chart at the width that it has here, so its text is never scaled. */
export function chart({ path, signal }, name, label) {
  const frame = h(`figure.chart.${name}`, { role: "img", "aria-label": label });
  let drawn = 0;
  const observer = new ResizeObserver(async () => {
    const width = Math.floor(frame.clientWidth);
    if (!width || Math.abs(width - drawn) < 24) return;
    drawn = width;
    const svg = await drawing(`${path}/charts/${name}?width=${width}`).catch(problem);
    if (drawn === width) fill(frame, svg);
  });
  observer.observe(frame);
  signal.addEventListener("abort", () => observer.disconnect());
  return frame;
}
