import { Unzip, UnzipInflate, unzipSync, type UnzipFileInfo } from "fflate";
import { InputError, messageOf } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/model/limits.ts";
import type { Source } from "./source.ts";

export const isZip = (start: Uint8Array): boolean => start[0] === 0x50 && start[1] === 0x4b && start[2] < 8;

/** Deflate packs at most about 1,000 to 1, so a piece this small unpacks to a few megabytes. */
const PIECE = 4096;

function unpacking<Result>(name: string, unpack: () => Result): Result {
  try {
    return unpack();
  } catch (error) {
    throw new InputError(name, `cannot be unpacked (${messageOf(error)}); is it damaged or encrypted?`);
  }
}

function* streamed(zip: Uint8Array, { name, originalSize }: UnzipFileInfo): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  let [size, done] = [0, false];
  const stream = new Unzip((file) => {
    if (file.name !== name) return;
    file.ondata = (error, chunk, last) => {
      if (error) throw error;
      if ((size += chunk.length) > originalSize) throw new Error("it is larger than the zip declares");
      ready.push(chunk);
      done = last;
    };
    file.start();
  });
  stream.register(UnzipInflate);
  for (let at = 0; !done && at < zip.length; at += PIECE) {
    unpacking(name, () => stream.push(zip.subarray(at, at + PIECE), at + PIECE >= zip.length));
    yield* ready.splice(0);
  }
}

/** The files in a zip. Each is unpacked only when it is read, and never past its declared size. */
export function unzip(zip: Uint8Array, zipName: string): Source[] {
  const entries: UnzipFileInfo[] = [];
  unpacking(zipName, () => unzipSync(zip, { filter: (entry) => entries.push(entry) < 0 }));
  const whole = (wanted: string): Uint8Array[] =>
    unpacking(wanted, () => Object.values(unzipSync(zip, { filter: ({ name }) => name === wanted })));
  return entries
    .filter(({ name }) => !name.endsWith("/"))
    .map((entry) => ({
      path: entry.name.replaceAll("\\", "/"),
      size: entry.originalSize,
      unpacked: true,
      chunks: () => (entry.originalSize > LIMITS.fileBytes ? streamed(zip, entry) : whole(entry.name)),
    }));
}
