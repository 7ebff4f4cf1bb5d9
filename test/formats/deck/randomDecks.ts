import fc from "fast-check";
import { activeCells } from "../../../formats/deck/averages.ts";
import { importDeck } from "../../../formats/deck/import.ts";
import { InputError } from "../../../kernels/errors.ts";
import { opened } from "../given.ts";

// Small random decks from the grammar, to read both with the lab and with OPM Flow.

const VALUES = {
  PORO: [0.05, 0.1, 0.15, 0.2, 0.25, 0.3],
  PERMX: [1, 20, 150, 900],
  PERMZ: [0.5, 8, 60, 400],
  NTG: [1, 1, 0.8, 0.5, 0],
  MULTPV: [1, 1, 1.5, 0.5],
  MULTX: [0.1, 0.2, 0.3],
  ACTNUM: [1, 1, 1, 1, 0],
  MULTNUM: [1, 2],
  SATNUM: [1, 2, 3],
  FIPNUM: [1, 2, 3],
};

const FLUIDS = `PROPS
SWOF
${[2, 3, 4].map((p) => `0.2 0 1 ${p}\n0.5 0.2 0.3 1\n0.8 0.7 0 0.5 /`).join("\n")}
DENSITY
50 62 1 /
PVTW
100 1 1e-6 0.5 0 /
PVCDO
100 1 1e-6 2 0 /`;

function deckFrom(draws) {
  let drawn = 0;
  const below = (count) => draws[drawn++ % draws.length] % count;
  const pick = (...choices) => choices[below(choices.length)];
  const some = (most, make) => Array.from({ length: below(most + 1) }, make).join("\n");
  const size = [1 + below(3), 1 + below(2), 2 + below(3)];
  const [nx, ny, nz] = size;
  const [layer, cells] = [nx * ny, nx * ny * nz];

  const slash = () => pick(" /", " /", "/", "\n/", " / a remark", " / -- and 1/2");
  const quoted = (name) => pick(name, name, `'${name}'`);
  function data(name, count, gaps = false) {
    const items = [];
    for (let left = count; left > 0;) {
      const run = pick(1, 1, 1 + below(left));
      const value = gaps && below(5) === 0 ? "" : pick(...VALUES[name]);
      items.push((run > 1 || value === "" ? `${run}*${value}` : value) + pick(" ", " ", "\n", " -- 7\n"));
      left -= run;
    }
    return `${name}\n${items.join("")}${slash()}`;
  }
  function box() {
    const spans = size.map((count) => [1 + below(count), 1 + below(count)].sort());
    return { items: spans.flat(), cells: spans.reduce((all, [from, to]) => all * (to - from + 1), 1) };
  }
  function partial() {
    const { items } = box();
    const gapped = items.map((item) => pick(item, "1*"));
    return pick([], items, items, items.slice(0, 2), ["4*", ...items.slice(4)], gapped).join(" ");
  }
  const list = (keyword, record) =>
    `${keyword}\n${Array.from({ length: 1 + below(3) }, () => `${record()} ${partial()}${slash()}`).join("\n")}\n/`;
  const setting = (keyword, names) =>
    list(keyword, () => {
      const name = pick(...names);
      return `${quoted(name)} ${pick(...VALUES[name])}`;
    });
  function boxed(name, inside) {
    const { items, cells: count } = box();
    return `BOX\n${items.join(" ")} /\n${inside ? inside() : data(name, count, below(4) === 0)}\nENDBOX`;
  }
  const topLayer = (name) => `BOX\n1 ${nx} 1 ${ny} 1 1 /\n${data(name, layer)}\nENDBOX`;

  const rock = () => pick("PORO", "PERMZ", "PERMX");
  const gridEdit = () =>
    pick(
      () => setting("EQUALS", ["PORO", "PORO", "PERMZ", "PERMX", "NTG"]),
      () => setting("EQUALS", ["PORO", "PERMZ", "ACTNUM"]),
      () => list("MULTIPLY", () => `${quoted(rock())} ${pick(0.5, 0.9, 1.1)}`),
      () => list("ADD", () => `${quoted(rock())} ${pick(0.01, 0.05)}`),
      () => list("COPY", () => pick("PERMX PERMZ", "'PERMZ' 'PERMX'", "MULTX PORO")),
      () => setting(pick("MINVALUE", "MAXVALUE"), ["PORO", "PERMZ"]),
      () => boxed(pick("PORO", "PERMZ", "NTG")),
      () => boxed("", () => setting("EQUALS", ["PORO", "PERMZ"])),
      () => data(pick("PORO", "PERMZ"), cells, true),
      () => data(pick("NTG", "MULTPV", "ACTNUM"), cells),
      () => `${pick("MINPV", "MINPORV")}\n${pick(1, 3.3, 17, 33)} /`,
      () =>
        pick(
          `EQUALREG\nPORO 0.33 2 M /\n/`,
          `MULTIREG\nPERMZ 3 1 M /\n/`,
          `ADDREG\nPERMX 3 1 M /\n/`,
          `OPERATE\nPERMZ 1 ${nx} 1 ${ny} 1 1 MULTA PERMX 2 1 /\n/`,
          `MULTREGP\n2 0 M /\n/`,
          `MINPVV\n${cells}*17 /`,
        ),
    )();
  const regionEdit = () =>
    pick(
      () => setting("EQUALS", ["SATNUM", "FIPNUM"]),
      () => list("COPY", () => "FIPNUM SATNUM"),
      () => boxed("SATNUM"),
      () => data("SATNUM", cells),
      () => setting(pick("MINVALUE", "MAXVALUE"), ["SATNUM"]),
    )();

  const heights = Array.from({ length: nz }, () => pick(1, 2, 5));
  const depths = heights.reduce((all, height) => [...all, all.at(-1) + height], [1000]);
  const pillars = Array.from({ length: (nx + 1) * (ny + 1) }, (_, n) => {
    const place = `${10 * (n % (nx + 1))} ${10 * Math.floor(n / (nx + 1))}`;
    return `${place} 1000 ${place} 1030`;
  });
  const tops = `TOPS\n${layer}*1000 /`;
  const geometry = pick(
    `DX\n${cells}*10 /\nDY\n${cells}*10 /\nDZ\n${heights.map((height) => `${layer}*${height}`).join(" ")} /\n${tops}`,
    `DX\n${layer}*10 /\nDY\n${layer}*8 /\nDZ\n${layer}*2 /\n${tops}`,
    `DXV\n${nx}*10 /\nDYV\n${ny}*6 /\nDZV\n${heights.join(" ")} /\nDEPTHZ\n${pillars.length}*1000 /`,
    `COORD\n${pillars.join("\n")} /\nZCORN\n${heights.map((_, k) => `${4 * layer}*${depths[k]} ${4 * layer}*${depths[k + 1]}`).join("\n")} /`,
  );
  const first = (name) => (below(4) === 0 ? topLayer(name) : data(name, cells));
  return [
    `RUNSPEC\nDIMENS\n${size.join(" ")} /\nOIL\nWATER\n${pick("METRIC", "FIELD")}\nUNIFOUT`,
    "TABDIMS\n3 /\nREGDIMS\n3 /\nGRIDOPTS\nNO 2 /\nGRID\nINIT",
    geometry,
    below(12) === 0 ? `GRIDUNIT\n${pick("FEET", "METRES")} /` : "",
    `PERMY\n${cells}*10 /`,
    ...["PORO", "PERMX", "PERMZ"].map(first),
    ...["MULTX", "MULTNUM"].map((name) => data(name, cells)),
    some(4, gridEdit),
    FLUIDS,
    `REGIONS\n${data("FIPNUM", cells)}\n${data("SATNUM", cells)}`,
    some(2, regionEdit),
    `SOLUTION\nPRESSURE\n${cells}*100 /\nSWAT\n${cells}*0.5 /\nSCHEDULE\nTSTEP\n1 /\nEND\n`,
  ].join("\n");
}

export const randomDecks = (count) =>
  fc
    .sample(fc.array(fc.nat(5039), { minLength: 600, maxLength: 600 }), {
      seed: 2020,
      numRuns: count,
      unbiased: true,
    })
    .map(deckFrom);

export const COMPARED = ["PORO", "PERMZ", "SATNUM", "DZ"];

/**
 * How the lab's reading of a deck stands to Flow's: `{ active, PORO, … }` from its INIT file. It is "same",
 * "refused" with a cause, or else the first difference.
 */
export async function compareWithFlow(text, theirs) {
  let deck;
  try {
    ({ deck } = await opened(text));
    importDeck(deck, {});
  } catch (error) {
    if (error instanceof InputError) return "refused";
    throw error;
  }
  const active = Array.from({ length: deck.grid.cells }, (_, cell) => cell).filter(activeCells(deck.grid));
  if (active.join() !== theirs.active.join()) return `active cells: ${active} for ${theirs.active}`;
  for (const name of COMPARED) {
    const ours = active.map((cell) => deck.grid.fields.get(name)[cell]);
    if (!ours.every((value, n) => Math.abs(value - theirs[name][n]) <= 1e-5 * value))
      return `${name}: ${ours} for ${theirs[name]}`;
  }
  return "same";
}
