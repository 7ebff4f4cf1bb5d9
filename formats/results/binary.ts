import { InputError } from "../../kernels/errors.ts";
import { nameOf, type Source } from "../data/source.ts";

// Eclipse's binary files: big-endian Fortran records. One of 16 bytes heads each array, with its name, its
// length and its type, and the items follow in blocks.

export interface ArrayHead {
  name: string;
  length: number;
  type: string;
}

/** Hears each block of an array's numbers, with the index of its first. */
export type Sink = (values: number[], first: number) => void;

const HEAD = 16;
const SIZES: Record<string, number> = { INTE: 4, REAL: 4, LOGI: 4, DOUB: 8, CHAR: 8, MESS: 0 };
/** The format's blocks hold 1,000 numbers or 105 strings. */
const LONGEST_RECORD = 105 * 999;

export const isEclipseBinary = (start: Uint8Array): boolean =>
  start.length >= 4 && start[0] + start[1] + start[2] === 0 && start[3] === HEAD;

async function* recordsOf(source: Source): AsyncGenerator<DataView[]> {
  const name = nameOf(source.path);
  let [rest, offset]: [Uint8Array, number] = [new Uint8Array(0), 0];
  for await (const chunk of source.chunks()) {
    const bytes = new Uint8Array(rest.length + chunk.length);
    bytes.set(rest);
    bytes.set(chunk, rest.length);
    const view = new DataView(bytes.buffer);
    const records: DataView[] = [];
    let at = 0;
    while (at + 4 <= bytes.length) {
      const size = view.getUint32(at);
      const whole = at + size + 8 <= bytes.length;
      if (size > LONGEST_RECORD || (whole && view.getUint32(at + size + 4) !== size))
        throw new InputError(name, `is damaged at byte ${offset + at}, or is no Eclipse binary file`);
      if (!whole) break;
      records.push(new DataView(bytes.buffer, at + 4, size));
      at += size + 8;
    }
    yield records;
    [rest, offset] = [bytes.subarray(at), offset + at];
  }
  if (rest.length > 0) throw new InputError(name, `is cut short, ${rest.length} bytes into a record`);
}

function textOf(record: DataView, from: number, length: number): string {
  return String.fromCharCode(...new Uint8Array(record.buffer, record.byteOffset + from, length)).trim();
}

function numbersOf(record: DataView, type: string): number[] {
  const values = new Array<number>(record.byteLength / SIZES[type]);
  for (let n = 0; n < values.length; n++)
    values[n] =
      type === "DOUB"
        ? record.getFloat64(8 * n)
        : type === "REAL"
          ? record.getFloat32(4 * n)
          : record.getInt32(4 * n);
  return values;
}

/** Streams a file's arrays. `sinkFor` says where the numbers of each should go; the rest are passed over. */
export async function readArrays(
  source: Source,
  sinkFor: (head: ArrayHead) => Sink | undefined,
): Promise<void> {
  const file = nameOf(source.path);
  let head: ArrayHead = { name: "", length: 0, type: "MESS" };
  let [size, done] = [0, 0];
  let sink: Sink | undefined;
  for await (const records of recordsOf(source))
    for (const record of records) {
      if (done < head.length) {
        const count = record.byteLength / size;
        if (!Number.isInteger(count) || done + count > head.length)
          throw new InputError(file, `is damaged within ${head.name}`);
        sink?.(numbersOf(record, head.type), done);
        done += count;
        continue;
      }
      const type = record.byteLength === HEAD ? textOf(record, 12, 4) : "";
      size = /^C\d{3}$/.test(type) ? Number(type.slice(1)) : SIZES[type];
      if (size === undefined || record.getInt32(8) < 0)
        throw new InputError(
          file,
          `is damaged after ${head.name || "its start"}, or is no Eclipse binary file`,
        );
      [head, done] = [{ name: textOf(record, 0, 8), length: record.getInt32(8), type }, 0];
      sink = /^(INTE|REAL|DOUB)$/.test(type) ? sinkFor(head) : undefined;
    }
  if (done < head.length) throw new InputError(file, `is cut short within ${head.name}`);
}

/** Some arrays of a small file, whole. Of those with one name, the first is kept. */
export async function arraysIn(source: Source, names: string[]): Promise<Partial<Record<string, number[]>>> {
  const arrays: Partial<Record<string, number[]>> = {};
  await readArrays(source, ({ name }) => {
    if (!names.includes(name) || arrays[name]) return undefined;
    const all: number[] = (arrays[name] = []);
    return (values) => all.push(...values);
  });
  return arrays;
}
