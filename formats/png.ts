import { crc32 } from "./checksum.ts";

/** The signature and the IHDR chunk, which must come first. */
const HEADER_BYTES = 33;

/** A copy of a PNG with a tEXt chunk that holds an ASCII comment. */
export function withComment(png: Uint8Array, comment: string): Uint8Array<ArrayBuffer> {
  const chunk = new TextEncoder().encode(`tEXtComment\0${comment}`);
  const result = new Uint8Array(png.length + chunk.length + 8);
  const view = new DataView(result.buffer);
  result.set(png.subarray(0, HEADER_BYTES));
  view.setUint32(HEADER_BYTES, chunk.length - 4);
  result.set(chunk, HEADER_BYTES + 4);
  view.setUint32(HEADER_BYTES + 4 + chunk.length, crc32(chunk));
  result.set(png.subarray(HEADER_BYTES), HEADER_BYTES + 8 + chunk.length);
  return result;
}
