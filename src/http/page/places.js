// Every city and every center, and the roll of one.

import { url } from "./api.js";
import { counted, h, number, ordinal } from "./dom.js";
import { card, downloads, figure, long, meter, note, paged, searchable, table, text } from "./widgets.js";

const link = (address, tab, name) => h("a", { href: `${address}/${tab}/${encodeURIComponent(name)}` }, name);
const isSpare = (center) => center.allotted === 0 && center.capacity > 0;

async function roll({ path, address, signal }, filter) {
  const columns = [
    text("Student", (seat) => link(address, "students", seat.student)),
    filter.startsWith("city") && text("Center", (seat) => link(address, "centers", seat.center)),
    text(
      "Their choice",
      (seat) => (seat.pinned ? "Pinned" : seat.preference ? ordinal(seat.preference) : "Not on their list"),
    ),
  ].filter(Boolean);
  return card(
    "Roll",
    downloads(`${path}/result?${filter}&`, { xlsx: "Excel workbook", csv: "CSV" }),
    await paged("Roll", columns, `${path}/allotments?${filter}`, "Nobody sits here.", signal),
  );
}

const centerColumns = (address) => [
  text(
    "Center",
    (center) => [link(address, "centers", center.center), center.name && h("span.note", ` ${center.name}`)],
  ),
  text("City", (center) => link(address, "cities", center.city)),
  text(
    "How full",
    (
      center,
    ) => (isSpare(center)
      ? h("span.status", "Can be released")
      : center.capacity
      ? meter(center.allotted, center.capacity)
      : h("span.note", "No seats")),
  ),
  figure("Seated", (center) => center.allotted),
  figure("Seats", (center) => center.capacity),
  figure("Rating", (center) => center.rating),
];

export async function centersView(context, id) {
  const { overview, address } = context;
  if (id !== undefined) {
    const center = overview.centers.find((row) => row.center === id);
    if (!center) throw new Error(`This job has no center ${id}.`);
    const title = [/^\d/.test(id) ? `Center ${id}` : id, center.name].filter(Boolean).join(" · ");
    return [
      card(
        title,
        h(
          "p",
          link(address, "cities", center.city),
          `: ${number(center.allotted)} of ${counted(center.capacity, "seat")} taken. Its rating is ${center.rating}.`,
        ),
      ),
      await roll(context, url`center=${id}`),
    ];
  }
  const spareOnly = h("input", { type: "checkbox" });
  const show = (rows) =>
    long("Centers", centerColumns(address), spareOnly.checked ? rows.filter(isSpare) : rows, "No center matches.");
  const filter = h(
    "label.choice",
    spareOnly,
    `Only those that can be released (${number(overview.centers.filter(isSpare).length)})`,
  );
  return card(
    "Centers",
    searchable(
      "Find a center or a city",
      overview.centers,
      (center) => `${center.center} ${center.name ?? ""} ${center.city}`,
      show,
      filter,
    ),
  );
}

export async function citiesView(context, name) {
  const { overview, address } = context;
  if (name !== undefined) {
    const city = overview.cities.find((row) => row.city === name);
    if (!city) throw new Error(`This job has no city ${name}.`);
    const cutoffs = [
      text("As choice", (row) => ordinal(row.rank)),
      figure("Seated", (row) => row.seated?.students ?? 0),
      figure("Down to class", (row) => row.seated?.lowest_class ?? "–"),
      figure("Turned away", (row) => row.turned_away?.students ?? 0),
      figure("From class", (row) => row.turned_away?.highest_class ?? "–"),
    ];
    return [
      card(
        city.city,
        h(
          "p",
          `${counted(city.first_choice, "first choice")} for ${counted(city.capacity, "seat")}; ${
            number(city.allotted)
          } seated and ${number(city.turned_away)} turned away.`,
        ),
        city.cutoffs.length > 0 && table("Cut-offs", cutoffs, city.cutoffs),
      ),
      card(
        "Its centers",
        long(
          "Centers",
          centerColumns(address).toSpliced(1, 1),
          overview.centers.filter((center) => center.city === name),
          "It has none.",
        ),
      ),
      await roll(context, url`city=${name}`),
    ];
  }
  const columns = [
    text("City", (city) => link(address, "cities", city.city)),
    figure("First choices", (city) => city.first_choice),
    figure("Seats", (city) => city.capacity),
    figure(
      "Short by",
      (
        city,
      ) => (city.first_choice > city.capacity ? h("strong.short", number(city.first_choice - city.capacity)) : "–"),
    ),
    figure("Seated", (city) => city.allotted),
    figure("Turned away", (city) => city.turned_away),
  ];
  return card(
    "Cities",
    note("The tightest first. Open one for its cut-offs and its roll."),
    searchable(
      "Find a city",
      overview.cities,
      (city) => city.city,
      (rows) => long("Cities", columns, rows, "No city matches."),
    ),
  );
}
