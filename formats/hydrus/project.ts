import { InputError } from "../../kernels/errors.ts";
import { choose } from "../data/choice.ts";
import { beside, bytesOf, nameOf, type Folder, type Source } from "../data/source.ts";
import { decodeText } from "../decode.ts";
import { Lines } from "./lines.ts";

const INPUTS = ["SELECTOR.IN", "PROFILE.DAT", "ATMOSPH.IN", "HYSTERESIS.IN", "FIT.IN", "FIT.OUT"] as const;
export type Input = (typeof INPUTS)[number];

/** The files of a HYDRUS-1D project that were found. */
export interface Project {
  kind: "hydrus";
  name: string;
  texts: Partial<Record<Input, string>>;
}

const inputOf = ({ path }: Source): Input | undefined =>
  INPUTS.find((name) => name === nameOf(path).toUpperCase());

export const isProjectFile = (source: Source): boolean => inputOf(source) !== undefined;

/** Reads the project in the folder of a file. */
export async function openProject(source: Source, folder: Folder): Promise<Project> {
  const texts: Project["texts"] = {};
  for (const name of INPUTS) {
    const file = inputOf(source) === name ? source : folder(beside(source.path, name));
    // Only its presence matters, and HYDRUS writes it in no fixed form.
    if (file) texts[name] = name === "HYSTERESIS.IN" ? "" : decodeText(await bytesOf(file), name);
  }
  return { kind: "hydrus", name: source.path.split("/").at(-2) || "HYDRUS-1D project", texts };
}

/** `notes` hears of switches that are set and unknown. */
export function linesOf({ texts }: Project, name: Input, notes: string[] = []): Lines {
  const text = texts[name];
  if (text === undefined)
    throw new InputError(name, "is missing; give the project's whole folder, or a zip of it");
  return new Lines(name, text, notes);
}

/** The files of the one project among these, or of the one whose folder is `wanted`. None if there is no project. */
export function projectAmong(sources: Source[], wanted: string | undefined): Source[] {
  const folderOf = ({ path }: Source): string => path.split("/").slice(0, -1).join("/");
  const inputs = sources.filter(isProjectFile);
  const selectors = inputs.filter((source) => inputOf(source) === "SELECTOR.IN");
  if (selectors.length < 2) return [...selectors, ...inputs.filter((source) => !selectors.includes(source))];
  const chosen = choose("file", wanted, selectors.map(folderOf), "what was given", "project");
  return inputs.filter((source) => folderOf(source) === chosen);
}
