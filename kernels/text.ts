import { closest, distance } from "fastest-levenshtein";
import { round } from "./numbers.ts";

/** A number for people to read: at most `digits` significant digits, and a true minus sign. */
export function show(x: number, digits = 3): string {
  const size = Math.abs(x);
  const rounded = round(x, digits);
  const text = size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
  return text.replace("e+", "e").replaceAll("-", "−").replace("Infinity", "∞");
}

/** "0.41 ± 0.02", or the number alone if it has no stated error. */
export function showWithError(x: number, error: number | undefined, digits: number): string {
  return error === undefined ? show(x, digits) : `${show(x, digits)} ± ${show(error, 2)}`;
}

/** The least share that is written out. */
export const LEAST_SHARE = 1e-4;

/** A share of some whole, as "3.4%". One too small or too large to read in that way is "under 0.01%" or "110 times". */
export function showShare(share: number, digits = 2): string {
  if (share >= 3) return `${show(share, digits)} times`;
  return share > 0 && share < LEAST_SHARE
    ? `under ${show(100 * LEAST_SHARE)}%`
    : `${show(100 * share, digits)}%`;
}

/** "3.4% of the fluid moved", or "110 times the fluid moved". */
export function showShareOf(share: number, whole: string, digits = 2): string {
  return `${showShare(share, digits).replace(/%$/, "% of")} ${whole}`;
}

export function showCount(count: number): string {
  if (count >= 1e15) return show(count);
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** A user's text for an error message, cut short if it is long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** The known word that `word` was probably meant to be, or else the whole list. */
export function suggest(word: string, known: readonly string[]): string {
  const typed = word.slice(0, 40).toLowerCase();
  const lowered = known.map((name) => name.toLowerCase());
  const nearest = closest(typed, lowered);
  return distance(typed, nearest) <= Math.max(1, Math.ceil(nearest.length / 3))
    ? `did you mean "${known[lowered.indexOf(nearest)]}"?`
    : `use one of ${known.join(", ")}`;
}

/**
 * Reads a number as people type and paste it: a decimal comma, any dash for minus, Fortran's D exponent.
 * "1,000" could be one or a thousand, so it reads as NaN unless the source's `decimalMark` is known.
 */
export function readNumber(text: string, decimalMark?: "." | ","): number {
  let plain = text
    .trim()
    .replace(/[＋-９]/g, (fullWidth) => fullWidth.normalize("NFKC"))
    .replace(/[−–‒—]/g, "-")
    .replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))/g, "")
    .replace(/(?<=\d)d(?=[+-]?\d)/i, "e");
  if (decimalMark === undefined && /^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain)) return NaN;
  if (decimalMark !== "," && /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(plain)) {
    plain = plain.replaceAll(",", "");
  } else if (decimalMark === "," && /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/.test(plain)) {
    plain = plain.replaceAll(".", "");
  }
  if (decimalMark !== ".") plain = plain.replace(",", ".");
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

/** Why `readNumber` gave NaN. */
export function whyNotNumber(text: string): string {
  return /^[+\-−]?\d{1,3},\d{3}$/.test(text.trim())
    ? `${quote(text)} is ambiguous: write ${text.replace(",", ".")} or ${text.replace(",", "")}`
    : `${quote(text)} is not a number`;
}
