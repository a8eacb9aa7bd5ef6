// Takes the cities' positions where a job turns out to need them. They come in as a revision.

import { get, post, url } from "./api.js";
import { h } from "./dom.js";
import { filePicker, sender } from "./forms.js";
import { note } from "./widgets.js";

/** `base` gives the path of the job to revise, and `options` are those of the revision. */
function positionsForm(label, base, options) {
  const { area, send } = sender();
  const picker = filePicker("cities", "Cities' positions", "City, latitude, longitude");
  picker.querySelector("input").required = true;
  function onsubmit(event) {
    event.preventDefault();
    const data = new FormData(event.target);
    send(async () => ({ path: `${await base()}/revise?${options}`, data }));
  }
  return h("form.stack", { onsubmit }, h("div.drops", picker), h("div.row", h("button", label)), area);
}

export function positionsForMap({ path }) {
  return h(
    "details",
    h("summary", "See this on a map"),
    h(
      "div.stack",
      note("A map needs each city's position. They are added in a revision of this job."),
      positionsForm("Draw the map", () => path, ""),
    ),
  );
}

/** A job that failed cannot be revised, so those who fit are seated first, and that job gets the positions. */
export function positionsForNearestCity({ path }) {
  // A file with a fault is sent again, which must not solve the zone again.
  let seated;
  async function seatThoseWhoFit() {
    seated ??= await post(`${path}/rerun?on_shortage=leave_unallotted&model=compact`);
    while (!seated.finished_at) seated = await get(url`jobs/${seated.id}?wait=30`);
    return url`jobs/${seated.id}`;
  }
  return [
    h("p", { role: "alert" }, "To find the nearest city, each city needs a latitude and a longitude."),
    note("One job then seats all who fit, and its revision sends the rest to the nearest city."),
    positionsForm("Send them with these positions", seatThoseWhoFit, "on_shortage=nearest_city"),
  ];
}
