import { zlibSync } from "fflate";
import { crc32 } from "./checksum.ts";

/** The signature and the IHDR chunk, which must come first. */
const HEADER_BYTES = 33;

const SIGNATURE = [137, 80, 78, 71, 13, 10, 26, 10];

function joined(parts: ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

const word = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function chunk(type: string, data: ArrayLike<number>): Uint8Array {
  const body = joined([new TextEncoder().encode(type), data]);
  return joined([word(data.length), body, word(crc32(body))]);
}

/** A copy of a PNG with a tEXt chunk that holds an ASCII comment. */
export function withComment(png: Uint8Array, comment: string): Uint8Array<ArrayBuffer> {
  const text = chunk("tEXt", new TextEncoder().encode(`Comment\0${comment}`));
  return joined([png.subarray(0, HEADER_BYTES), text, png.subarray(HEADER_BYTES)]);
}

/** RGBA pixels, row by row, as a PNG. */
export function encodePng(pixels: Uint8ClampedArray, columns: number, rows: number): Uint8Array {
  // Each line starts with its filter, and 0 is none.
  const lines = Array.from({ length: rows }, (_, row) => [
    [0],
    pixels.subarray(4 * columns * row, 4 * columns * (row + 1)),
  ]);
  return joined([
    SIGNATURE,
    chunk("IHDR", [...word(columns), ...word(rows), 8, 6, 0, 0, 0]),
    chunk("IDAT", zlibSync(joined(lines.flat()))),
    chunk("IEND", []),
  ]);
}
