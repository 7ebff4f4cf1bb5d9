import { Unzip, UnzipInflate, unzipSync, type UnzipFileInfo } from "fflate";
import { InputError, messageOf } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { crc32 } from "../checksum.ts";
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

/** The CRC of each entry, from the zip's directory. fflate does not check them. */
function checksumsOf(zip: Uint8Array, count: number): number[] {
  const view = new DataView(zip.buffer, zip.byteOffset, zip.length);
  let end = zip.length - 22;
  while (view.getUint32(end, true) !== 0x06054b50) end--;
  const zip64 = end >= 20 && view.getUint32(end - 20, true) === 0x07064b50;
  let at = view.getUint32(zip64 ? view.getUint32(end - 12, true) + 48 : end + 16, true);
  return Array.from({ length: count }, () => {
    const checksum = view.getUint32(at + 16, true);
    at += 46 + [28, 30, 32].reduce((sum, field) => sum + view.getUint16(at + field, true), 0);
    return checksum;
  });
}

/** Each chunk is handed on only when the next has come, so that the last of a damaged file never is. */
function* checked(chunks: Iterable<Uint8Array>, name: string, checksum: number): Generator<Uint8Array> {
  let [crc, held]: [number, Uint8Array | null] = [0, null];
  for (const chunk of chunks) {
    if (held) yield held;
    [crc, held] = [crc32(chunk, crc), chunk];
  }
  if (crc !== checksum) throw new InputError(name, "is damaged: it does not match the checksum in its zip");
  if (held) yield held;
}

/** The files in a zip. Each is unpacked only when it is read, and never past its declared size. */
export function unzip(zip: Uint8Array, zipName: string): Source[] {
  const entries: UnzipFileInfo[] = [];
  unpacking(zipName, () => unzipSync(zip, { filter: (entry) => entries.push(entry) < 0 }));
  const whole = (wanted: string): Uint8Array[] =>
    unpacking(wanted, () => Object.values(unzipSync(zip, { filter: ({ name }) => name === wanted })));
  const checksums = unpacking(zipName, () => checksumsOf(zip, entries.length));
  return entries
    .map((entry, n) => ({
      path: entry.name.replaceAll("\\", "/"),
      size: entry.originalSize,
      unpacked: true,
      chunks: () =>
        checked(
          entry.originalSize > LIMITS.fileBytes ? streamed(zip, entry) : whole(entry.name),
          entry.name,
          checksums[n],
        ),
    }))
    .filter(({ path }) => !path.endsWith("/"));
}
