import { InputError } from "../../kernels/errors.ts";
import { quote, readNumber, whyNotNumber } from "../../kernels/text.ts";

const VERSION = /^\s*Pcp_File_Version\s*=\s*(\S*)/i;

const LATEST = 5;

export const isHydrusInput = (text: string): boolean => VERSION.test(text);

/** One of HYDRUS's input files, read as its Fortran reads it: by position, whatever the labels say. */
export class Lines {
  private readonly lines: string[];
  private next: number;
  /** Each file has its own. One without the line that gives it is of version 0. */
  readonly version: number;
  /** What was left on the line of the last read. */
  rest: string[] = [];

  constructor(
    readonly file: string,
    text: string,
    private readonly notes: string[],
  ) {
    this.lines = text.trimEnd().split("\n");
    const written = VERSION.exec(this.lines[0])?.[1];
    this.next = written === undefined ? 0 : 1;
    this.version = Number(written ?? 0);
    if (!(written !== "" && Number.isInteger(this.version) && this.version <= LATEST))
      throw new InputError(
        file,
        `is of file version ${quote(written ?? "")}; the lab reads those up to ${LATEST}`,
      );
  }

  get upcoming(): string {
    return this.lines[this.next] ?? "";
  }

  /** The last line that was read, for an error to name. */
  get place(): string {
    return `${this.file}, line ${this.next}`;
  }

  /** Whether nothing is left but blank lines, or a line that starts with "end". */
  get ended(): boolean {
    let n = this.next;
    while (n < this.lines.length && this.lines[n].trim() === "") n++;
    return n >= this.lines.length || /^\s*end/i.test(this.lines[n]);
  }

  skip(count = 1): this {
    this.next += count;
    return this;
  }

  line(name: string): string {
    if (this.next >= this.lines.length) throw new InputError(this.file, `ends before ${name}`);
    return this.lines[this.next++].trim();
  }

  /** Runs on over lines until it has a word for each name. */
  words<Name extends string>(...names: Name[]): Record<Name, string> {
    const words = this.list(names.length, (n) => names[n]);
    return Object.fromEntries(names.map((name, n) => [name, words[n]])) as Record<Name, string>;
  }

  numbers<Name extends string>(...names: Name[]): Record<Name, number> {
    const words = this.words(...names);
    return Object.fromEntries(names.map((name) => [name, this.number(words[name], name)])) as Record<
      Name,
      number
    >;
  }

  flags<Name extends string>(...names: Name[]): Record<Name, boolean> {
    const words = this.words(...names);
    return Object.fromEntries(names.map((name) => [name, this.flag(words[name], name)])) as Record<
      Name,
      boolean
    >;
  }

  list(count: number, nameOf: (n: number) => string): string[] {
    const words: string[] = [];
    while (words.length < count) {
      for (const word of this.line(nameOf(words.length))
        .split(/[\s,]+/)
        .filter(Boolean)) {
        const [, times = "1", value = word] = /^(\d{1,6})\*(.+)$/.exec(word) ?? [];
        for (let n = 0; n < Number(times); n++) words.push(value);
      }
    }
    this.rest = words.splice(count);
    return words;
  }

  /** A line of numbers that may have no more than these. A decimal comma would give it more, and shift them all. */
  row<Name extends string>(...names: Name[]): Record<Name, number> {
    const values = this.numbers(...names);
    const line = this.lines[this.next - 1];
    if (this.rest.length > 0 && /\d,\d/.test(line) && /\d\s+[-\d]/.test(line))
      throw new InputError(this.place, "has decimal commas, which HYDRUS takes for separators; write points");
    return values;
  }

  number(word: string, name: string): number {
    const value = readNumber(word.replace(/(?<=\.)d(?=[+-]?\d)/i, "e"), ".");
    if (!Number.isFinite(value)) throw new InputError(this.place, `${name}: ${whyNotNumber(word)}`);
    return value;
  }

  /** A count, or a code. */
  whole(value: number, name: string, least: number, most: number): number {
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InputError(this.place, `${name} must be a whole number from ${least} to ${most}, not ${value}`);
  }

  flag(word: string, name: string): boolean {
    const [, letter] = /^\.?(t|f|true|false)\.?$/i.exec(word) ?? [];
    if (!letter) throw new InputError(this.place, `${name}: ${quote(word)} is neither t nor f`);
    return /^t/i.test(letter);
  }

  /** A line of labels and one of switches, which later versions lengthen. One past `known` that is set gets a note. */
  switches<Name extends string>(known: Name[]): (name: Name) => boolean {
    const labels = this.line(known[0]).split(/\s+/);
    const words = [...this.list(1, () => known[0]), ...this.rest];
    const on = words.map(
      (word, n) => (n < known.length || /^\.?t(rue)?\.?$/i.test(word)) && this.flag(word, known[n]),
    );
    for (let n = known.length; n < on.length; n++)
      if (on[n])
        this.notes.push(
          `${this.place}: switch ${n + 1}${labels[n] ? ` (${labels[n]})` : ""} is set. The lab does not know it, and goes on as if it were off.`,
        );
    return (name) => on[known.indexOf(name)] ?? false;
  }

  /** Whether the word at n among those that were left is a t. Later versions add switches there. */
  isSet(n: number): boolean {
    return /^\.?t/i.test(this.rest[n] ?? "");
  }
}
