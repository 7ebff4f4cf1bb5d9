import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import type { Source } from "../formats/data/source.ts";
import { InputError } from "../kernels/errors.ts";
import { chunksOf, readBytes, withFile } from "./io.ts";

const withSlashes = (path: string): string => path.replaceAll(sep, "/");

/** The file that the user names. A pipe can be read only once, so it is kept in memory. */
export function namedSource(path: string): Source {
  const stats = path === "-" ? null : withFile(path, () => statSync(path));
  if (stats?.isFile())
    return { path: withSlashes(resolve(path)), size: stats.size, chunks: () => chunksOf(path) };
  const bytes = readBytes(path);
  return { path: basename(path), size: bytes.length, chunks: () => [bytes] };
}

/** Decks written on Windows need not match the letter case of their files. */
function inAnyCase(path: string): string | undefined {
  if (existsSync(path)) return path;
  const folder = dirname(path) === path ? undefined : inAnyCase(dirname(path));
  if (!folder || !statSync(folder).isDirectory()) return undefined;
  const name = readdirSync(folder).find((own) => own.toLowerCase() === basename(path).toLowerCase());
  return name && existsSync(join(folder, name)) ? join(folder, name) : undefined;
}

/** A file that a deck includes. Anything but a regular file is refused: a pipe or a device might never end. */
export function includedSource(written: string): Source | null {
  return withFile(written, () => {
    const path = inAnyCase(resolve(written));
    if (!path) return null;
    const stats = statSync(path);
    if (!stats.isFile()) throw new InputError(written, "is included by the deck, but is not a regular file");
    return { path: withSlashes(realpathSync(path)), size: stats.size, chunks: () => chunksOf(path) };
  });
}
