import { choose } from "../data/choice.ts";
import { beside, bytesOf, nameOf, type Folder, type Source } from "../data/source.ts";
import { decodeText } from "../decode.ts";

const INPUTS = ["SELECTOR.IN", "PROFILE.DAT", "ATMOSPH.IN", "HYSTERESIS.IN"] as const;
export type Input = (typeof INPUTS)[number];

/** The input files of a HYDRUS-1D project that were found. */
export interface Project {
  kind: "hydrus";
  name: string;
  texts: Partial<Record<Input, string>>;
}

const inputOf = ({ path }: Source): Input | undefined =>
  INPUTS.find((name) => name === nameOf(path).toUpperCase());

export const isProjectFile = (source: Source): boolean => inputOf(source) !== undefined;

/** Reads the project that one of its files belongs to. */
export async function openProject(source: Source, folder: Folder): Promise<Project> {
  const texts: Project["texts"] = {};
  for (const name of INPUTS) {
    const file = inputOf(source) === name ? source : folder(beside(source.path, name));
    // Only its presence matters, and HYDRUS writes it in no fixed form.
    if (file) texts[name] = name === "HYSTERESIS.IN" ? "" : decodeText(await bytesOf(file), name);
  }
  return { kind: "hydrus", name: source.path.split("/").at(-2) || "HYDRUS-1D project", texts };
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
