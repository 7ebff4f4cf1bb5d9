import { InputError } from "../../kernels/errors.ts";
import { UNITS } from "../../kernels/scenario/units.ts";
import { quote, showCount } from "../../kernels/text.ts";
import { recordOf, type Deck } from "./deck.ts";
import type { Grid, Writer } from "./grid.ts";
import { numberAt, wordAt, type DeckRecord } from "./record.ts";
import type { DeckUnits } from "./units.ts";

// The sizes of cells, however a deck gives them. All end up in the fields DX, DY and DZ.

/** Past this many corners, reading ZCORN would take minutes. */
const MOST_CORNERS = 4e8;

/** DXV, DYV or DZV: one size for each step along an axis. */
export function spreadSizes(grid: Grid, keyword: string, record: DeckRecord): void {
  const axis = "XYZ".indexOf(keyword[1]);
  const sizes = record.items.map((_, n) => numberAt(record, n) ?? NaN);
  if (grid.dimensions && sizes.length !== grid.size[axis])
    throw new InputError(record.place, `${keyword} has ${sizes.length} values for ${grid.size[axis]} cells`);
  const values = grid.field(keyword.slice(0, 2));
  values.forEach((_, at) => (values[at] = sizes[grid.indicesOf(at)[axis]]));
}

/** ZCORN: a cell is as thick as its four bottom corners lie below its four top ones, in the mean. */
export function cornerWriter(grid: Grid, place: string): Writer {
  const [nx, ny, nz] = grid.size;
  const room = 8 * nx * ny * nz;
  if (!grid.dimensions || room > MOST_CORNERS) {
    if (grid.dimensions) grid.doubt("DZ", "ZCORN");
    return { write: () => undefined, close: () => undefined };
  }
  const sums = new Float64Array(grid.cells);
  let written = 0;
  return {
    write(count, depth) {
      for (let n = written, end = Math.min((written += count), room); n < end; n++) {
        const [plane, within] = [Math.floor(n / (4 * nx * ny)), n % (4 * nx * ny)];
        const cell = ((within % (2 * nx)) >> 1) + nx * (Math.floor(within / (4 * nx)) + ny * (plane >> 1));
        if (cell % grid.stride === 0) sums[cell / grid.stride] += (plane & 1 ? depth : -depth) / 4;
      }
    },
    close() {
      if (written !== room)
        throw new InputError(place, `ZCORN has ${showCount(written)} values for ${showCount(room)} corners`);
      grid.field("DZ").set(sums);
    },
  };
}

/** COORD: the widths of cells, if the pillars stand upright on a lattice of rectangles. */
export function pillarWriter(grid: Grid): Writer {
  const [nx, ny] = grid.size;
  const [xs, ys]: number[][] = [[], []];
  let [written, lattice] = [0, grid.dimensions !== undefined];
  return {
    write(count, value) {
      for (
        const end = Math.min(written + count, 6 * (nx + 1) * (ny + 1));
        lattice && written < end;
        written++
      ) {
        const pillar = Math.floor(written / 6);
        if (written % 3 === 0) lattice = (xs[pillar % (nx + 1)] ??= value) === value;
        if (written % 3 === 1) lattice = (ys[Math.floor(pillar / (nx + 1))] ??= value) === value;
      }
    },
    close() {
      if (!lattice) return;
      [xs, ys].forEach((places, axis) => {
        const widths = grid.field(axis === 0 ? "DX" : "DY");
        widths.forEach((_, at) => {
          const n = grid.indicesOf(at)[axis];
          widths[at] = Math.abs(places[n + 1] - places[n]);
        });
      });
    },
  };
}

const GRID_UNITS: Record<string, keyof typeof UNITS.length> = { METRES: "m", FEET: "ft", CM: "cm" };

/** Brings the sizes into the deck's own unit of length, from that of GRIDUNIT. */
export function applyGridUnit(deck: Deck, { length }: DeckUnits): void {
  const record = recordOf(deck, "GRIDUNIT");
  if (!record) return;
  const written = wordAt(record, 0) ?? "METRES";
  if (!Object.hasOwn(GRID_UNITS, written))
    throw new InputError(record.place, `GRIDUNIT must be METRES, FEET or CM, not ${quote(written)}`);
  const factor = UNITS.length[GRID_UNITS[written]] / UNITS.length[length];
  for (const sizes of ["DX", "DY", "DZ"].map((name) => deck.grid.fields.get(name)))
    sizes?.forEach((size, at) => (sizes[at] = size * factor));
}

/** MINPV: cells with less pore volume than that are inactive. */
export function applyLeastPoreVolume(deck: Deck, units: DeckUnits): void {
  const { grid } = deck;
  const keyword = ["MINPV", "MINPORV"].find((name) => deck.records.has(name));
  const least = keyword && numberAt(recordOf(deck, keyword), 0);
  if (!keyword || !least || !grid.fields.has("PORO")) return;
  if (!["DX", "DY", "DZ"].every((name) => grid.fields.has(name))) return grid.doubt("ACTNUM", keyword);
  const factors = ["DX", "DY", "DZ", "PORO", "NTG", "MULTPV"].flatMap((name) => {
    const values = grid.fields.get(name);
    return values ? [values] : [];
  });
  const active = grid.field("ACTNUM");
  active.forEach((_, at) => {
    if (factors.reduce((volume, values) => volume * values[at], 1) < least * units.poreVolume) active[at] = 0;
  });
}

/** Flow carries nothing down from a top cell that is inactive, even if ACTNUM says so only later. */
export function doubtCarried({ grid }: Deck): void {
  const active = grid.fields.get("ACTNUM");
  for (const [name, cells] of grid.carried)
    if ([...cells].some((cell) => active?.[cell] === 0)) grid.doubt(name, "ACTNUM in the top layer");
}
