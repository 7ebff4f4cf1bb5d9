import { parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import { InputError } from "../kernels/errors.ts";
import { quote } from "../kernels/text.ts";

/**
 * Mends what word processors and keyboards do to JSON, outside its strings: curly quotes, typographic
 * minus signs and spaces, and a decimal comma after a colon, where a comma can mean nothing else.
 */
function mend(text: string): string {
  const pieces =
    /"(?:[^"\\\n]|\\.)*"|\/\/.*|[“„]([^“”"\n]*)[”“]|[−–]|[\u00a0\u202f]|(?<=:\s{0,8}[-−–]?)(\d+),(\d+)/g;
  return text.replace(pieces, (found, curly?: string, whole?: string, decimals?: string) => {
    if (curly !== undefined) return `"${curly}"`;
    if (whole !== undefined) return whole !== "0" && decimals?.length === 3 ? found : `${whole}.${decimals}`;
    return found.length > 1 ? found : /\s/.test(found) ? " " : "-";
  });
}

const PROBLEMS: Record<string, string> = {
  InvalidSymbol: "this is not JSON; text needs double quotes",
  PropertyNameExpected: "a key in double quotes should follow",
  ValueExpected: "a value should follow",
  ColonExpected: "a colon should follow",
  CommaExpected: "a comma is missing",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected: "the file should end here",
  UnexpectedEndOfString: "a closing quote is missing",
};

function valueOf(node: Node, path: string[]): unknown {
  const children = node.children ?? [];
  if (node.type === "array") return children.map((child, i) => valueOf(child, [...path, String(i)]));
  if (node.type !== "object") return node.value;
  const entries = new Map<string, unknown>();
  for (const [{ value: key }, value] of children.map((property) => property.children ?? [])) {
    if (entries.has(key)) throw new InputError([...path, key].join("."), "is given twice");
    entries.set(key, valueOf(value, [...path, key]));
  }
  return Object.fromEntries(entries);
}

/** Reads JSON as people write it, comments and trailing commas included. An error gives the line. */
export function readJson(source: string, name: string): unknown {
  const text = mend(source);
  const errors: ParseError[] = [];
  try {
    const tree = parseTree(text, errors, { allowTrailingComma: true });
    if (tree && errors.length === 0) return valueOf(tree, []);
  } catch (error) {
    throw error instanceof RangeError ? new InputError(name, "broken JSON: it is nested too deeply") : error;
  }
  const [{ error, offset }] = errors;
  const lines = text.slice(0, offset).split("\n");
  const problem = PROBLEMS[printParseErrorCode(error)] ?? "this is not valid";
  const near = offset < text.length ? `, at ${quote(text.slice(offset, offset + 20).split("\n")[0])}` : "";
  throw new InputError(
    name,
    `broken JSON in line ${lines.length}, column ${lines[lines.length - 1].length + 1}${near}: ${problem}`,
  );
}
