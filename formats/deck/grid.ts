import { InputError } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { showCount } from "../../kernels/text.ts";
import { COLUMN_FIELDS, FIELDS } from "./keywords.ts";
import { numberAt, wordAt, type DeckRecord } from "./record.ts";

/** The first and last cell along each axis, counted from 1. */
type Box = number[];

/** Takes a keyword's numbers as they come. */
export interface Writer {
  write(count: number, value: number): void;
  close(): void;
}

/** A column's layers must add up to its length, so its few cells get all the digits. */
type Values = Float32Array | Float64Array;

/** The simulators carry these down from the top layer, to cells that have no value yet. */
const FROM_THE_TOP = /^(PORO|PERM[XYZ])$/;

/** Where a deck does not give its size, its cells are taken as one row of this length. */
const UNSIZED = 250_000;

const OPERATIONS: Record<string, (old: number, operand: number) => number> = {
  EQUALS: (_, operand) => operand,
  COPY: (_, operand) => operand,
  MULTIPLY: (old, operand) => old * operand,
  ADD: (old, operand) => old + operand,
  MAXVALUE: Math.min,
  MINVALUE: Math.max,
};

const coprime = (a: number, b: number): boolean => (b === 0 ? a === 1 : coprime(b, a % b));

/** A deck's fields. Of a large grid, one cell in `stride` is kept. A value that was never set is NaN. */
export class Grid {
  readonly fields = new Map<string, Values>();
  /** Fields that are not known, each with the keyword that changed it and was not applied. */
  readonly doubts = new Map<string, string>();
  /** The top cells from which each field was carried down. */
  readonly carried = new Map<string, Set<number>>();
  readonly stride: number;
  /** How many cells are kept. */
  readonly cells: number;
  readonly column: boolean;
  readonly size: number[];
  private box: Box;
  /** Whether a deck of unknown size had more cells than are kept. */
  overflowed = false;

  constructor(readonly dimensions?: number[]) {
    const [nx, ny, nz] = (this.size = dimensions ?? [UNSIZED, 1, 1]);
    // A stride that shares no factor with the grid visits every column and layer alike.
    let stride = Math.ceil((nx * ny * nz) / LIMITS.gridCells);
    while (!coprime(stride, 30 * nx * ny)) stride++;
    this.stride = stride;
    this.cells = Math.ceil((nx * ny * nz) / stride);
    this.column = nx * ny === 1 && nz > 1 && nz <= 10 * LIMITS.tableRows;
    this.box = this.whole();
  }

  static sized(record: DeckRecord): Grid {
    const size = [0, 1, 2].map((n) => numberAt(record, n) ?? 1);
    if (!size.every((cells) => Number.isInteger(cells) && cells >= 1 && cells <= 1e5))
      throw new InputError(
        record.place,
        "the size of the grid must be three whole numbers from 1 to 100,000",
      );
    return new Grid(size);
  }

  keeps(name: string): boolean {
    return FIELDS.includes(name) || (this.column && COLUMN_FIELDS.includes(name));
  }

  doubt(name: string, cause: string): void {
    if (!this.doubts.has(name) && this.doubts.size < 1000) this.doubts.set(name, cause);
  }

  /** Where a kept cell lies along each axis, counted from 0. */
  indicesOf(at: number): number[] {
    const [[nx, ny], cell] = [this.size, at * this.stride];
    return [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / (nx * ny))];
  }

  /** Without a record, the box is the whole grid again. */
  setBox(record?: DeckRecord): void {
    this.box = record ? this.boxIn(record, 0, this.box) : this.whole();
  }

  /** Takes a field's values in the order of the box. NaN leaves a cell as it is. */
  writer(name: string, place: string): Writer {
    const { box, stride, size } = this;
    const values = this.field(name);
    const [width, depth, height] = [0, 2, 4].map((n) => box[n + 1] - box[n] + 1);
    const room = width * depth * height;
    const whole = room === size[0] * size[1] * size[2];
    const cellOf = (n: number): number =>
      box[0] -
      1 +
      (n % width) +
      size[0] *
        (box[2] -
          1 +
          (Math.floor(n / width) % depth) +
          size[1] * (box[4] - 1 + Math.floor(n / (width * depth))));
    const layer = size[0] * size[1];
    const top =
      FROM_THE_TOP.test(name) && this.dimensions && stride === 1 && box[4] === 1
        ? new Map<number, number>()
        : null;
    let written = 0;
    return {
      write: (count, value) => {
        const [from, to] = [written, Math.min((written += count), room)];
        if (Number.isNaN(value)) return;
        for (let n = from; top && n < Math.min(to, width * depth); n++) top.set(cellOf(n), value);
        if (whole) for (let at = Math.ceil(from / stride); at * stride < to; at++) values[at] = value;
        else for (let n = from; n < to; n++) if (cellOf(n) % stride === 0) values[cellOf(n) / stride] = value;
      },
      close: () => {
        this.overflowed ||= written > room;
        for (let at = layer; top && at < values.length; at++) {
          if (!Number.isNaN(values[at]) || !top.has(at % layer)) continue;
          values[at] = top.get(at % layer) ?? NaN;
          this.carried.set(name, (this.carried.get(name) ?? new Set<number>()).add(at % layer));
        }
        // The simulators carry the sizes of the top layer's cells down.
        if (/^D[XYZ]$/.test(name) && whole && stride === 1 && written >= width * depth && written < room)
          for (let at = written; at < room; at++) values[at] = values[at - width * depth];
        else if (written !== room && this.dimensions)
          throw new InputError(
            place,
            `${name} has ${showCount(written)} values for ${showCount(room)} cells`,
          );
      },
    };
  }

  /** One record of EQUALS or its like. Without a box it takes `before`, that of the record before. Returns the box. */
  edit(keyword: string, record: DeckRecord, before: Box = this.box): Box {
    const target = wordAt(record, keyword === "COPY" ? 1 : 0) ?? "";
    const box = this.boxIn(record, 2, before);
    if (!this.keeps(target)) return box;
    const from = wordAt(record, 0) ?? "";
    const source = this.fields.get(from);
    if (keyword === "COPY" && (!this.keeps(from) || this.doubts.has(from)))
      this.doubt(target, this.doubts.get(from) ?? `COPY from ${from}`);
    const constant = keyword === "COPY" ? NaN : (numberAt(record, 1) ?? Number(keyword === "MULTIPLY"));
    const [values, operation] = [this.field(target), OPERATIONS[keyword]];
    const [nx, ny] = this.size;
    const { stride } = this;
    for (let at = Math.ceil(((box[4] - 1) * nx * ny) / stride); at * stride < box[5] * nx * ny; at++) {
      const i = ((at * stride) % nx) + 1;
      const j = (Math.floor((at * stride) / nx) % ny) + 1;
      if (i >= box[0] && i <= box[1] && j >= box[2] && j <= box[3])
        values[at] = operation(values[at], keyword === "COPY" && source ? source[at] : constant);
    }
    return box;
  }

  field(name: string): Values {
    const unset = /NUM$|^NTG$|^MULT/.test(name) ? 1 : NaN;
    const values =
      this.fields.get(name) ??
      new (this.column ? Float64Array : Float32Array)(this.cells).fill(this.dimensions ? unset : NaN);
    this.fields.set(name, values);
    return values;
  }

  private whole(): Box {
    return this.size.flatMap((cells) => [1, cells]);
  }

  /** A box that is given in part takes the rest from the whole grid. */
  private boxIn(record: DeckRecord, first: number, before: Box): Box {
    const given = before.map((_, n) => numberAt(record, first + n));
    if (given.every((index) => index === undefined)) return before;
    const box = this.whole().map((usual, n) => given[n] ?? usual);
    const fits = this.size.every(
      (cells, n) => box[2 * n] >= 1 && box[2 * n] <= box[2 * n + 1] && box[2 * n + 1] <= cells,
    );
    if (fits && box.every(Number.isInteger)) return box;
    throw new InputError(
      record.place,
      this.dimensions
        ? `the box ${box.join(" ")} does not lie within the grid of ${this.size.join(" × ")} cells`
        : "a box needs the size of the grid; put DIMENS before it",
    );
  }
}
