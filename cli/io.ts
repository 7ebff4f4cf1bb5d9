import { once } from "node:events";
import { closeSync, openSync, readSync, writeFileSync } from "node:fs";
import { checkSize, decodeText } from "../formats/decode.ts";
import { readJson } from "../formats/readJson.ts";
import { InputError, messageOf } from "../kernels/errors.ts";
import { buildModel } from "../kernels/model/build.ts";
import type { Model } from "../kernels/model/model.ts";
import { readNumber, whyNotNumber } from "../kernels/text.ts";

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: "no such file or folder",
  EISDIR: "is a folder, not a file",
  EACCES: "permission denied",
};

/** Turns the system's refusal of a path into an error that names it. */
export function withFile<Result>(path: string, use: () => Result): Result {
  try {
    return use();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      path,
      FILE_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error),
    );
  }
}

/** A file's bytes, or standard input's for "-". It stops reading at the size limit. */
export function readBytes(path: string): Uint8Array {
  return withFile(path, () => {
    const chunks: Uint8Array[] = [];
    let total = 0;
    for (const chunk of chunksOf(path)) {
      checkSize((total += chunk.length), path);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  });
}

export function* chunksOf(path: string): Generator<Uint8Array> {
  const file = path === "-" ? 0 : withFile(path, () => openSync(path, "r"));
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(1 << 16);
      const size = withFile(path, () => readSync(file, chunk));
      if (size === 0) return;
      yield chunk.subarray(0, size);
    }
  } finally {
    if (file !== 0) closeSync(file);
  }
}

function readText(path: string): string {
  return decodeText(readBytes(path), path);
}

export function readModel(path: string): Model {
  return buildModel(readJson(readText(path), path));
}

export function writeText(path: string, text: string): void {
  withFile(path, () => writeFileSync(path, text));
}

/** Writes to standard output, waiting for a slow reader. */
export async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

export function tell(...lines: string[]): void {
  for (const line of lines) if (line) process.stderr.write(`${line}\n`);
}

export function numberOption(text: string, option: string): number {
  const value = readNumber(text);
  if (!Number.isFinite(value)) throw new InputError(option, whyNotNumber(text));
  return value;
}

export function numberList(text: string, option: string): number[] {
  return text.split(",").map((item) => numberOption(item, option));
}

export function wholeOption(text: string, option: string, least: number, most: number): number {
  const value = numberOption(text, option);
  if (!Number.isInteger(value) || value < least || value > most) {
    throw new InputError(option, `must be a whole number from ${least} to ${most}, not ${text}`);
  }
  return value;
}
