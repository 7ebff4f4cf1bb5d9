import { importDeck } from "../deck/import.ts";
import { importProject } from "../hydrus/import.ts";
import type { Data } from "./open.ts";
import type { Imported, ImportOptions } from "./options.ts";
import { importRetention, importTexture } from "./soil.ts";

/** A scenario in physical units, from whatever was read. */
export function importData(data: Data, options: ImportOptions): Imported {
  if (data.kind === "deck") return importDeck(data.deck, options);
  if (data.kind === "hydrus") return importProject(data, options);
  return data.kind === "tables" ? importRetention(data, options) : importTexture(data.name, options);
}
