import { InputError } from "../../kernels/errors.ts";
import { quote } from "../../kernels/text.ts";

// Dates and clock times, as loggers write them. They are taken as they stand, with no change of zone or to summer time.

const DAY = 86_400;
const CLOCK = String.raw`(?<hour>\d{1,2}):(?<minute>\d\d)(?::(?<second>\d\d(?:\.\d+)?))?(?: ?(?<half>[ap])m)?(?:Z|(?<zone>[+-]\d\d):?(?<zoneMinutes>\d\d))?`;
const DATE = String.raw`(?<a>\d{4}|\d{1,2})(?<mark>[-/.])(?<b>\d{1,2})\k<mark>(?<c>\d{4}|\d{1,2})`;
/** A date with perhaps its clock time, in the same cell or the next; or a clock time alone. */
const STAMPS = [
  new RegExp(String.raw`(?<![\w.:+-])${DATE}(?:(?<gap>[T ]|"?[,;\t]"? ?)${CLOCK})?(?![\w.:])`, "i"),
  new RegExp(String.raw`(?<![\w.:+-])${CLOCK}(?![\w.:])`, "i"),
];

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const MONTH = `(${MONTHS.join("|")})[a-z]*`;

/** Writes 13 Mar 2024 and March 13, 2024 as 2024-3-13. */
function withoutMonthNames(text: string): string {
  const iso = (year: string, month: string, day: string): string =>
    `${year}-${MONTHS.indexOf(month.toLowerCase()) + 1}-${day}`;
  return text
    .replace(new RegExp(String.raw`\b(\d\d?)[ -]${MONTH}[ -](\d{4})`, "gi"), (_, day, month, year) =>
      iso(year, month, day),
    )
    .replace(new RegExp(String.raw`\b${MONTH} (\d\d?),? (\d{4})`, "gi"), (_, month, day, year) =>
      iso(year, month, day),
    );
}

type Parts = Partial<Record<string, string>>;

function secondsOfDay({
  hour = "0",
  minute = "0",
  second = "0",
  half,
  zone = "0",
  zoneMinutes = "0",
}: Parts): number {
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const offset = 60 * Number(zone) + (zone.startsWith("-") ? -1 : 1) * Number(zoneMinutes);
  return 3600 * hours + 60 * (Number(minute) - offset) + Number(second);
}

/** Since 1970, or NaN for a date that there is not. */
function secondsOf(parts: Parts, dayFirst: boolean): number {
  if (parts.a === undefined) return secondsOfDay(parts);
  const [a, b, c] = [parts.a, parts.b, parts.c].map(Number);
  const [year, month, day] = parts.a.length === 4 ? [a, b, c] : dayFirst ? [c, b, a] : [c, a, b];
  const date = new Date(Date.UTC(year < 100 ? 2000 + year : year, month - 1, day));
  return date.getUTCMonth() === month - 1 ? date.getTime() / 1000 + secondsOfDay(parts) : NaN;
}

export interface Dated {
  /** With each row's date and time replaced by a number of seconds. */
  text: string;
  /** The same for another date, such as that of the start. */
  secondsAt(written: string): number;
  notes: string[];
}

/** Null unless most of the rows with numbers have a date or a clock time. */
export function datesIn(text: string, name: string): Dated | null {
  const lines = withoutMonthNames(text).split("\n");
  const numbered = lines.filter((line) => /\d/.test(line));
  const stamp = STAMPS.find(
    (pattern) => numbered.filter((line) => pattern.test(line)).length > numbered.length / 2,
  );
  if (!stamp) return null;
  const matches = lines.map((line) => stamp.exec(line));
  const all = matches.flatMap((match): Parts[] => (match?.groups ? [match.groups] : []));
  // Where both orders give dates that there are, the one in which the log spans less time is taken.
  const spans = [true, false].map((order) => {
    const seconds = all.map((parts) => secondsOf(parts, order));
    return seconds.reduce((a, b) => Math.max(a, b)) - seconds.reduce((a, b) => Math.min(a, b));
  });
  const dayFirst =
    Number.isNaN(spans[1]) || (spans[0] === spans[1] ? all[0].mark !== "/" : spans[0] < spans[1]);
  const doubtful = spans.every(Number.isFinite) && spans[0] !== spans[1];
  let [days, before] = [0, 0];
  const replaced = lines.map((line, n) => {
    const match = matches[n];
    if (!match?.groups) return line;
    const own = secondsOf(match.groups, dayFirst);
    if (Number.isNaN(own)) throw new InputError(`${name}, line ${n + 1}`, `${quote(match[0])} is no date`);
    // A clock alone starts again at midnight.
    if (match.groups.a === undefined && own < before - DAY / 2) days++;
    before = own;
    const { gap = "" } = match.groups;
    return line.replace(stamp, `${own + days * DAY}${/[,;\t]/.test(gap) ? gap.trim() || gap : ""}`);
  });
  return {
    text: replaced.join("\n"),
    secondsAt(written) {
      const seconds = secondsOf(stamp.exec(withoutMonthNames(written))?.groups ?? { a: "" }, dayFirst);
      if (Number.isNaN(seconds))
        throw new InputError("start", `${quote(written)} is not written as the file's times are`);
      return seconds;
    },
    notes: doubtful
      ? [`Its dates were read with the ${dayFirst ? "day" : "month"} first, which makes the log the shorter.`]
      : [],
  };
}
