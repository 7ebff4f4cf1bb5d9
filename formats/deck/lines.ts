import { InputError } from "../../kernels/errors.ts";
import { nameOf, type Source } from "../data/source.ts";
import { utf16Of } from "../decode.ts";

/** A line longer than this is handed over in pieces. */
const LONGEST = 1 << 20;

/** Lines that follow one another, and the number of the first. */
export interface Lines {
  first: number;
  lines: string[];
}

/** A file's lines, a batch at a time, so that a file of any size takes little memory. */
export async function* linesOf(source: Source): AsyncGenerator<Lines> {
  let decoder: TextDecoder | undefined;
  let [first, unfinished] = [1, ""];
  for await (const chunk of source.chunks()) {
    // Keywords and numbers are ASCII, so a legacy code page can only spoil comments.
    decoder ??= new TextDecoder(utf16Of(chunk));
    const text = unfinished + decoder.decode(chunk, { stream: true });
    if (text.includes("\0")) throw new InputError(nameOf(source.path), "is not a text file");
    // A carriage return at the very end may be half of a line ending.
    const lines = text.split(/\r\n|\r(?!$)|\n/);
    unfinished = lines.pop() ?? "";
    yield { first, lines };
    first += lines.length;
    if (unfinished.length > LONGEST) {
      const cut = Math.max(...[" ", "\t", ","].map((gap) => unfinished.lastIndexOf(gap)));
      const commented = /--|\//.test(unfinished);
      if (cut <= 0 && !commented)
        throw new InputError(`${nameOf(source.path)}, line ${first}`, "has no gap in a million characters");
      yield { first, lines: [commented ? unfinished : unfinished.slice(0, cut)] };
      unfinished = commented ? "--" : unfinished.slice(cut);
    }
  }
  yield { first, lines: [unfinished.replaceAll("\x1a", "")] };
}
