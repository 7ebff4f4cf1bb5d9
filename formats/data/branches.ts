import { InputError } from "../../kernels/errors.ts";
import type { Branch } from "../../kernels/physics/retention/fitted.ts";
import { quote } from "../../kernels/text.ts";
import { wordsOf, type Sheet, type SheetRow } from "./sheet.ts";

// Which branch each row of a retention table is on.

/** Words for what tells one sample from another. */
export const SAMPLE =
  /\b(samples?|specimen|id|code|name|plot|site|soil|horizon|core|ring|layer|depth|pit|profile|location|treatment|rep(licate)?|probe|echantillon|échantillon)\b/;
export const BRANCH = /^(branch|curve|direction|type|path|process|cycle|phase|mode)\b/;
/** Columns of text that describe a measurement, and not its sample or its branch. */
export const ASIDE =
  /\b(notes?|comments?|remarks?|method|device|instrument|apparatus|date|time|flag|quality|source|operator|units?)\b/;
/** Words that say which curve follows, and not which sample. */
export const CURVE_WORD =
  /^(main|first|second(ary)?|primary|initial|boundary|curves?|branch|data|points|down|up|)$/;

/** "Wetting phase" is a fluid. "Dry" and "wet" are branches only on their own: "dry soil" is a state. */
function branchesIn(text: string, short: boolean): Branch[] {
  const words = wordsOf(text).replace(/\bnon ?wetting\b|\bwetting (phase|fluid|liquid|saturation)\b/g, "");
  const named = (long: RegExp, brief: RegExp): boolean => long.test(words) || (short && brief.test(words));
  return [
    ...(named(/\b(drying|drain(age|ing)|desorption)\b/, /\b(dry|drain)\b|^d$/)
      ? (["drainage"] as const)
      : []),
    ...(named(/\b((re)?wetting|imbib\w*|(ad)?sorption)\b/, /\b(re)?wet\b|^[wi]$/)
      ? (["imbibition"] as const)
      : []),
  ];
}

const isLabel = (text: string): boolean =>
  wordsOf(text)
    .split(" ")
    .every((word) => CURVE_WORD.test(word) || /^\d+$/.test(word) || branchesIn(word, true).length > 0);

export const branchIn = (text: string): Branch | undefined => branchesIn(text, isLabel(text))[0];

/** In a header of its own, "wetting saturation" is a fluid, but beside "drying saturation" it is a branch. */
export function branchOfHeader(header: string, others: string[]): Branch | undefined {
  const paired = others.some((other) => branchesIn(other, true)[0] === "drainage");
  return branchesIn(paired ? header.replace(/wetting(?=\W+saturation)/i, "wet") : header, true)[0];
}

/** Each row's branch: from a column, from a row that heads a section, or else from the title. */
export function branchesOf(sheet: Sheet, name: string): Map<SheetRow, Branch | undefined> {
  const isSection = ({ cells }: SheetRow): boolean =>
    cells.filter(Boolean).length === 1 && !/^[\d\s.,\-−]*$/.test(cells.join(""));
  const data = sheet.rows.filter((row) => !isSection(row));
  const valued = (data[0]?.cells ?? []).findIndex((cell, i) => {
    const header = wordsOf(sheet.headers[i] ?? "");
    return branchIn(cell) && !SAMPLE.test(header) && (isLabel(cell) || !ASIDE.test(header));
  });
  const column = valued >= 0 ? valued : sheet.headers.findIndex((header) => BRANCH.test(wordsOf(header)));
  const titled = new Set(sheet.titles.flatMap((title) => branchesIn(title, isLabel(title))));
  let current = titled.size === 1 ? [...titled][0] : undefined;
  const branches = new Map<SheetRow, Branch | undefined>();
  for (const row of sheet.rows) {
    const label = isSection(row) ? row.cells.join("") : (row.cells[column] ?? "");
    if (!isSection(row) && label !== "" && !branchIn(label))
      throw new InputError(
        `${name}, line ${row.line}`,
        `${quote(label)} is no branch; write drying or wetting`,
      );
    // A blank cell continues the branch above it, as merged cells are saved.
    current = branchIn(label) ?? current;
    if (!isSection(row)) branches.set(row, current);
  }
  return branches;
}

/** The fewest steps in suction that make a leg of a loop. */
const LEG = 3;

/** Rows in the order of measuring, whose suction turns once, are a loop. Gives each one's branch, or null. */
export function loopIn(suctions: number[]): Branch[] | null {
  const ways = suctions.slice(1).map((suction, n) => Math.sign(suction - suctions[n]));
  const first = ways.find((way) => way !== 0) ?? 0;
  const turn = ways.indexOf(-first);
  if (first === 0 || turn < LEG || ways.length - turn < LEG || ways.includes(first, turn)) return null;
  // A suction that is repeated at the turn starts the second leg.
  const last = ways[turn - 1] === 0 ? turn - 1 : turn;
  return suctions.map((_, n) => (n <= last === first > 0 ? "drainage" : "imbibition"));
}
