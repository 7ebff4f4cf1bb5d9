import { checkSize } from "../decode.ts";

/** A file, wherever it is kept. */
export interface Source {
  /** With forward slashes. It tells one file from another. */
  path: string;
  size: number;
  /** Whether it comes out of a zip. */
  unpacked?: boolean;
  chunks(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** Finds a file by its path, or gives null. */
export type Folder = (path: string) => Source | null;

/** The name of a simulator's own file of results. Nothing else in its folder is one. */
export const SIMULATOR_PROFILES = /\.(unrst|x\d{4})$|^(nod_inf|obs_node|t_level)/i;

export const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** Where `path` leads from the folder that holds the file `from`. */
export function beside(from: string, path: string): string {
  const parts: string[] = [];
  for (const part of [...(/^(\/|\w:)/.test(path) ? [] : from.split("/").slice(0, -1)), ...path.split("/")]) {
    if (part === ".." && ![undefined, "", ".."].includes(parts.at(-1))) parts.pop();
    else if (part !== "." && (part !== "" || parts.length === 0)) parts.push(part);
  }
  return parts.join("/");
}

const CHUNK = 1 << 18;

export function blobSource(path: string, blob: Blob): Source {
  return {
    path,
    size: blob.size,
    async *chunks() {
      for (let at = 0; at < blob.size; at += CHUNK)
        yield new Uint8Array(await blob.slice(at, at + CHUNK).arrayBuffer());
    },
  };
}

/** The first `count` bytes of a file, or a few more. */
export async function startOf(source: Source, count: number): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of source.chunks()) {
    chunks.push(chunk);
    if ((size += chunk.length) >= count) break;
  }
  const bytes = new Uint8Array(size);
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return bytes;
}

export function bytesOf(source: Source, limit?: number): Promise<Uint8Array<ArrayBuffer>> {
  checkSize(source.size, nameOf(source.path), limit);
  return startOf(source, source.size);
}

/**
 * Files that were handed over together. They may have lost their folders or their letter case on the way,
 * so the one whose path ends most like the one asked for is taken, if there is just one.
 */
export function folderOf(sources: Source[]): Folder {
  const backwards = (path: string): string[] => path.toLowerCase().split("/").reverse();
  return (path) => {
    const wanted = backwards(path);
    const likeness = sources.map((source) => {
      const differs = backwards(source.path).findIndex((part, n) => part !== wanted[n]);
      return source.path === path ? Infinity : differs < 0 ? backwards(source.path).length + 0.5 : differs;
    });
    const best = likeness.reduce((a, b) => Math.max(a, b), 0);
    const found = sources.filter((_, n) => likeness[n] === best);
    return best > 0 && found.length === 1 ? found[0] : null;
  };
}
