import { cellsOf, READ_HEADER, type ReadLine } from "../formats/data/account.ts";
import { InputError } from "../kernels/errors.ts";
import { tell } from "./io.ts";
import { alignColumns } from "./table.ts";

// What the commands that read other people's files share.

const SAME = [
  "unit",
  "ratio",
  "keyword",
  "drainage",
  "imbibition",
  "sheet",
  "sample",
  "pressure",
  "temperature",
  "texture",
  "file",
  "quantity",
  "cells",
  "without",
  "positions",
  "average",
  "free",
  "start",
];

const FLAGS: Record<string, string> = {
  ...Object.fromEntries(SAME.map((name) => [name, `--${name}`])),
  columns: "--column",
  bulkDensity: "--bulk-density",
  entryPressure: "--entry-pressure",
  "physical.permeability": "--permeability",
  "physical.conductivity": "--permeability",
  "physical.porosity": "--porosity",
};

/** Runs a command, and names the flag in any error that is about one. */
export async function withFlags<Result>(command: () => Promise<Result>): Promise<Result> {
  try {
    return await command();
  } catch (error) {
    throw error instanceof InputError && Object.hasOwn(FLAGS, error.field)
      ? new InputError(FLAGS[error.field], error.reason)
      : error;
  }
}

/** The options of a reader, from those of the command. */
export function withColumns<Options extends { column?: string[] }>(
  options: Options,
): Options & { columns: Record<string, string> } {
  const pairs = (options.column ?? []).map((pair) => {
    const at = pair.lastIndexOf("=");
    if (at < 1) throw new InputError("--column", 'needs a header and its new name, as in "Sr=saturation"');
    return [pair.slice(0, at).trim(), pair.slice(at + 1).trim()];
  });
  return { ...options, columns: Object.fromEntries(pairs) };
}

export function tellRead({ read, notes }: { read: ReadLine[]; notes: string[] }): void {
  if (read.length > 0) tell(alignColumns([READ_HEADER, ...read.map(cellsOf)], "  ").trimEnd());
  tell(...notes.map((note) => `note: ${note}`));
}
