import { InputError } from "../kernels/errors.ts";
import { LIMITS } from "../kernels/scenario/limits.ts";
import { showCount } from "../kernels/text.ts";

export function checkSize(bytes: number, name: string, limit: number = LIMITS.fileBytes): void {
  if (bytes > limit) throw new InputError(name, `is larger than the limit of ${showCount(limit / 1e6)} MB`);
}

/** UTF-16 shows itself by its byte-order mark, or by the zero bytes of its ASCII characters. */
export function utf16Of(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.subarray(0, 400);
  const zeros = (parity: number): number => start.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  return zeros(1) > start.length / 4 ? "utf-16le" : zeros(0) > start.length / 4 ? "utf-16be" : undefined;
}

function decodeBytes(bytes: Uint8Array): string {
  const utf16 = utf16Of(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Every legacy code page agrees on digits and on English keywords, which is all that is read.
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** The one place where a file's bytes become text: any encoding and line ending in, plain lines out. */
export function decodeText(bytes: Uint8Array, name: string): string {
  checkSize(bytes.length, name);
  const text = decodeBytes(bytes);
  if (text.startsWith("PK\x03\x04") || text.includes("\0")) {
    throw new InputError(name, "is not a text file; from a spreadsheet, save as CSV or paste the cells");
  }
  if (text.trim() === "") throw new InputError(name, "is empty");
  return text.replace(/\r\n?/g, "\n").replaceAll("\ufeff", "").replaceAll("\x1a", "");
}
