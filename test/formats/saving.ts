import fc from "fast-check";

/** The bytes that editors and spreadsheets write for a text. */
const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
};

/** Any encoding with any line ending. */
export const anySaving = fc
  .tuple(fc.constantFrom(...Object.values(ENCODINGS)), fc.constantFrom("\n", "\r\n", "\r"))
  .map(
    ([encode, ending]) =>
      (text) =>
        encode(text.replaceAll("\n", ending)),
  );

/** A text with a few stretches cut out or written over. */
export const damaged = (text) =>
  fc
    .array(
      fc.tuple(
        fc.nat(text.length),
        fc.nat(12),
        fc.constantFrom("", "\n", ",", "/", "*", "-", '"', "9e99", "x", "0", "{"),
      ),
      { minLength: 1, maxLength: 3 },
    )
    .map((edits) =>
      edits.reduce((result, [at, cut, put]) => result.slice(0, at) + put + result.slice(at + cut), text),
    );
