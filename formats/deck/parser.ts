import { InputError } from "../../kernels/errors.ts";
import { builderFor, type Builder } from "./builder.ts";
import type { Deck } from "./deck.ts";
import { SECTIONS, shapeOf, SIDE_EFFECTS, SWITCHES } from "./keywords.ts";

// The grammar of a deck. A keyword starts a line, and the rest of that line is a comment, as is
// whatever follows -- or a slash. Spaces and commas part items.

const KEYWORD = /^\s*([A-Za-z][\w+-]*?)(?:\s*--.*|[\s=]+(.*?)\s*(?:--.*)?)?$/;
const STARTS_WITH_LETTER = /^\s*[A-Za-z]/;
const ITEM = /--|\/|(?:\d+\*)?'[^']*'|"[^"]*"|(?:[^\s,/-]|-(?!-))+/g;
/** A path may have slashes and no quotes. */
const PATH = /--|'[^']*'|"[^"]*"|\S*[^\s/](?=\/?(\s|$))|\//g;
/** A rule that people draw between tables. */
const RULE = /^\s*(={3,}|_{3,})/;

/** What a line asks of whoever reads the files. */
export type Request = { include: string; closed: boolean } | "ENDINC" | "END" | undefined;

export class Parser {
  section = "";
  /** The file and line being read. */
  file = "";
  line = 0;
  /** Where the SKIP that is in force stands. */
  private skipping: string | null = null;
  private awaiting: "title" | "title or keyword" | "path" | null = null;
  private includeOpen = false;
  private builder: Builder | null = null;

  constructor(private readonly deck: Deck) {}

  readonly place = (): string => `${this.file}, line ${this.line}`;

  read(text: string): Request {
    if (!this.builder && !this.awaiting && !STARTS_WITH_LETTER.test(text)) return;
    const [, written = "", rest = ""] =
      (STARTS_WITH_LETTER.test(text) && KEYWORD.exec(text.slice(0, 400))) || [];
    const word = written.toUpperCase().slice(0, 8);
    if (this.skipping) {
      if (word === "ENDSKIP") this.skipping = null;
      return;
    }
    if (this.awaiting === "path") return this.readPath(text);
    if (this.awaiting && this.isTitle(text, rest === "" && this.knows(word))) return;
    if (this.includeOpen && /^\s*\//.test(text)) return void (this.includeOpen = false);
    if (word && this.isKeyword(word, rest)) return this.start(word, rest);
    if (!RULE.test(text)) this.readItems(text);
  }

  /**
   * Goes on after an INCLUDE. If that is not `closed`, the next slash is its own, and ends no table.
   * A keyword whose data were to come from a file that was not `found` is given up.
   */
  resume(closed: boolean, found: boolean): void {
    this.includeOpen = !closed;
    if (!found && this.builder?.open) this.builder = null;
  }

  finish(): void {
    if (this.awaiting === "path") throw new InputError(this.place(), "INCLUDE names no file");
    if (this.skipping)
      this.deck.notes.push(`The SKIP at ${this.skipping} has no ENDSKIP, so all after it was skipped.`);
    else this.refuseOpen();
  }

  private knows(word: string): boolean {
    return (
      SECTIONS.includes(word) ||
      /^(INCLUDE|END|SKIP(100|300)?|ENDSKIP|ENDINC)$/.test(word) ||
      !!shapeOf(word, false)
    );
  }

  /** The title is the next line. If that is blank, it may still come later. */
  private isTitle(text: string, couldBeKeyword: boolean): boolean {
    const blank = /^\s*(--|$)/.test(text);
    const title = this.awaiting === "title" || !couldBeKeyword;
    this.awaiting = blank ? "title or keyword" : null;
    return title;
  }

  private isKeyword(word: string, rest: string): boolean {
    const { builder } = this;
    if (builder?.shape === "single" || builder?.shape === "list")
      return (
        rest === "" &&
        this.knows(word) &&
        shapeOf(word, true) !== "field" &&
        !builder.keyword.startsWith("RPT")
      );
    if (builder?.open) return rest === "" || this.knows(word);
    if (!/\/$|(^|\s)\/\s/.test(rest) || builder) return true;
    if (rest[0] === "/" && SWITCHES.includes(word) && /^(RUNSPEC)?$/.test(this.section)) return true;
    // A line with a closing slash is a record of a keyword that is passed over, or else a slip.
    return this.knows(word) && shapeOf(word, true) !== "field";
  }

  private start(word: string, rest: string): Request {
    const { deck } = this;
    this.includeOpen = false;
    // SKIP100 and SKIP300 name the simulator that skips, and Flow follows the first.
    if (word === "SKIP" || word === "SKIP100") return void (this.skipping = this.place());
    if (word === "SKIP300" || word === "ENDSKIP") return;
    if (word === "ENDINC") return word;
    if (word === "INCLUDE") {
      this.awaiting = "path";
      return /^['"]|\/$/.test(rest) ? this.readPath(rest) : undefined;
    }
    this.refuseOpen();
    this.builder = null;
    if (word === "END") return word;
    if (word === "TITLE") this.awaiting = "title";
    if (SECTIONS.includes(word)) this.section = word;
    if (SECTIONS.includes(word) || word === "ENDBOX") deck.grid.setBox();
    const late = this.section === "SUMMARY" || this.section === "SCHEDULE";
    const met = late ? deck.scheduled : deck.keywords;
    if (met.size < 1e5 && this.section !== "SUMMARY") met.add(word);
    if (!late && Object.hasOwn(SIDE_EFFECTS, word))
      for (const field of SIDE_EFFECTS[word]) deck.grid.doubt(field, word);
    const shape = shapeOf(word, deck.grid.column);
    if (!shape || (late && !/^(TSTEP|TIME|DATES|PATHS|RPT.*)$/.test(word))) return;
    if (/^[\d.'+-].*\/$/.test(rest))
      throw new InputError(
        this.place(),
        `the simulators take what follows ${word} on its line as a comment; put the data on the next line`,
      );
    if (/^[+-]?\.?\d[\d\s.,+*e-]*$/i.test(rest))
      deck.notes.push(
        `The numbers beside ${word} at ${this.place()} were taken as a comment, as the simulators take them.`,
      );
    this.builder = builderFor(deck, word, shape, this.place(), this.section);
  }

  private readPath(text: string): Request {
    const [path, next] = text.match(PATH) ?? [];
    if (path === undefined || path === "--") return;
    if (path === "/") throw new InputError(this.place(), "INCLUDE names no file");
    this.awaiting = null;
    return { include: path.replace(/^(['"])(.*)\1$/, "$2").trim(), closed: next === "/" };
  }

  private readItems(text: string): void {
    const { builder } = this;
    if (!builder) return;
    for (const token of text.match(builder.keyword === "PATHS" ? PATH : ITEM) ?? []) {
      if (token === "--") return;
      if (token === "/") {
        if (builder.slash(this.place())) this.builder = null;
        return;
      }
      const repeated = token.includes("*") ? /^(\d*)\*(.*)$/.exec(token) : null;
      const item = repeated ? repeated[2] : token;
      const bare = item[0] === "'" || item[0] === '"' ? item.slice(1, -1).trim() : item;
      builder.add(Number(repeated?.[1] || 1), bare || null, this.place);
    }
  }

  private refuseOpen(): void {
    const { builder } = this;
    if (builder?.open || builder?.shape === "list")
      throw new InputError(builder.open ?? this.place(), `${builder.keyword} has no closing slash`);
  }
}
