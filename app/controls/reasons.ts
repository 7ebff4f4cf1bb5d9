import { InputError } from "../../kernels/errors.ts";
import type { Bound } from "../../kernels/scenario/bounds.ts";
import { show } from "../../kernels/text.ts";

// A refusal in a control's own words: its label, what was typed, and a range in its units.

export function isWithin(number: number, [low, high]: Bound[]): boolean {
  const holds = ({ value, open }: Bound, way: number): boolean =>
    way * (number - value) > 0 || (number === value && !open);
  return holds(low, 1) && holds(high, -1);
}

/** Throws unless a number lies within two bounds, which may come in either order. */
export function checkWithin(id: string, number: number, bounds: Bound[]): void {
  const [low, high] = bounds.toSorted((a, b) => a.value - b.value);
  if (isWithin(number, [low, high])) return;
  const [from, to] = [low, high].map(({ value }) => Number.isFinite(value) && show(value, 5));
  const range =
    from && to && !low.open && !high.open
      ? `between ${from} and ${to}`
      : [
          from && `${low.open ? "above" : "at least"} ${from}`,
          to && `${high.open ? "below" : "at most"} ${to}`,
        ]
          .filter(Boolean)
          .join(" and ");
  throw new InputError(id, `must be ${range}, not ${show(number, 12)}`);
}

export const POSITIVE: Bound[] = [0, Infinity].map((value) => ({ value, open: true }));

/** The cause as a sentence. A curve, which has no one control, is called by its name. */
export function causeOf({ field, reason, message }: InputError): string {
  const [, layer, curve] = /^(?:layers\.(\d+)\.)?capillary\.(drainage|imbibition)$/.exec(field) ?? [];
  return curve
    ? `The ${curve} curve${layer ? ` of layer ${Number(layer) + 1}` : ""} ${reason}.`
    : `${message}.`;
}

export function whyRefused(
  { id, label }: { id: string; label: string },
  typed: string,
  error: InputError,
): string {
  const short = typed.length > 24 ? "that" : typed.trim() || "empty";
  if (error.field !== id) return `${label} cannot be ${short}. ${causeOf(error)}`;
  const quotes = /, not |"/.test(error.reason) || short === "that";
  return quotes ? `${label}: ${error.reason}` : `${label} = ${short}: ${error.reason}`;
}
