import { InputError } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { showCount } from "../../kernels/text.ts";
import { beside, nameOf, type Folder, type Source } from "../data/source.ts";
import type { Deck } from "./deck.ts";
import { applyGridUnit, applyLeastPoreVolume, doubtCarried } from "./geometry.ts";
import { Grid } from "./grid.ts";
import { linesOf } from "./lines.ts";
import { Parser } from "./parser.ts";
import { declaredUnits } from "./units.ts";

/** A path with Windows' slashes turned, and each $NAME replaced as PATHS says. */
function expand(path: string, { records }: Deck): string {
  const aliases = records.get("PATHS") ?? [];
  return path
    .replace(
      /\$([\w-]+)/g,
      (whole, name) => aliases.findLast(({ items }) => items[0] === name)?.items[1] ?? whole,
    )
    .replaceAll("\\", "/");
}

/** Reads a deck and all that it includes. Paths start from the master file's folder, as in the simulators. */
export async function readDeck(master: Source, folder: Folder): Promise<Deck> {
  const deck: Deck = {
    name: nameOf(master.path),
    keywords: new Set(),
    scheduled: new Set(),
    records: new Map(),
    grid: new Grid(),
    steps: [],
    missing: new Map(),
    notes: [],
  };
  const parser = new Parser(deck);
  let [bytes, includes] = [0, 0];

  function find(written: string, chain: Source[]): Source | null {
    const refuse = (reason: string): never => {
      throw new InputError(parser.place(), reason);
    };
    if (++includes > LIMITS.includes)
      refuse(`the deck includes more than the limit of ${showCount(LIMITS.includes)} files`);
    const path = expand(written, deck);
    const source = folder(beside(master.path, path)) ?? folder(beside(chain[chain.length - 1].path, path));
    if (!source) deck.missing.set(path, parser.section);
    const repeated = chain.findIndex((earlier) => earlier.path === source?.path);
    if (repeated >= 0) {
      const names = [...chain.slice(repeated), chain[repeated]].map(({ path }) => nameOf(path));
      refuse(`the files include one another in a cycle: ${names.join(" → ")}`);
    }
    if (chain.length > LIMITS.includeDepth)
      refuse(`INCLUDE is nested deeper than the limit of ${LIMITS.includeDepth}`);
    return source;
  }

  /** Reads the last file of `chain`, and tells whether the deck has ended. */
  async function read(chain: Source[]): Promise<boolean> {
    const source = chain[chain.length - 1];
    const name = nameOf(source.path);
    if ((bytes += source.size) > LIMITS.deckBytes)
      throw new InputError(name, `takes the deck past the limit of ${LIMITS.deckBytes / 1e9} GB`);
    for await (const { first, lines } of linesOf(source))
      for (let n = 0; n < lines.length; n++) {
        parser.file = name;
        parser.line = first + n;
        const request = parser.read(lines[n]);
        if (!request) continue;
        if (typeof request === "string") return request === "END";
        const included = find(request.include, chain);
        if (included && (await read([...chain, included]))) return true;
        parser.resume(request.closed, included !== null);
      }
    return false;
  }

  await read([master]);
  parser.finish();
  doubtCarried(deck);
  applyGridUnit(deck, declaredUnits(deck));
  applyLeastPoreVolume(deck, declaredUnits(deck));
  return deck;
}
