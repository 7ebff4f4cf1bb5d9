import { ChoiceError } from "../../formats/data/choice.ts";
import { importData } from "../../formats/data/import.ts";
import { openTogether, type Data } from "../../formats/data/open.ts";
import type { Imported, ImportOptions } from "../../formats/data/options.ts";
import { headersIn } from "../../formats/data/sheet.ts";
import { blobSource, nameOf, type Source } from "../../formats/data/source.ts";
import type { TextureName } from "../../formats/data/textures.ts";
import { InputError, messageOf } from "../../kernels/errors.ts";
import type { Scenario } from "../../kernels/model/scenario.ts";

export type Answers = ImportOptions & { file?: string };

/** Every file under a dropped folder. The browser lists a folder in batches. */
async function sourcesIn(item: File | FileSystemEntry): Promise<Source[]> {
  if (item instanceof File) return [blobSource(item.webkitRelativePath || item.name, item)];
  if (item.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (item as FileSystemFileEntry).file(resolve, reject),
    );
    return [blobSource(item.fullPath.slice(1), file)];
  }
  const reader = (item as FileSystemDirectoryEntry).createReader();
  const sources: Source[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return sources;
    for (const entry of batch) sources.push(...(await sourcesIn(entry)));
  }
}

/** Data being turned into a scenario. They are kept, so that a question about them can be answered. */
export class DataImport {
  data: Data | null = null;
  answers: Answers = { entrappedAir: "auto" };
  /** What there is to choose among, for each answer that is a choice. */
  choices: Partial<Record<string, string[]>> = {};
  result: Imported | null = null;
  problem: { field: string; message: string } | null = null;

  private constructor(private readonly sources: Source[]) {}

  static ofTexture(name: TextureName): DataImport {
    return Object.assign(new DataImport([]), { data: { kind: "texture", name } });
  }

  /** Files that the deck of `earlier` was missing join it. Any others start afresh. */
  static async ofFiles(items: (File | FileSystemEntry)[], earlier: DataImport | null): Promise<DataImport> {
    const sources = (await Promise.all(items.map(sourcesIn))).flat();
    const names = (paths: string[]): string[] => paths.map((path) => nameOf(path).toLowerCase());
    const given = names(sources.map(({ path }) => path));
    if (
      !earlier ||
      given.includes(earlier.name.toLowerCase()) ||
      !names(earlier.missing).some((name) => given.includes(name))
    )
      return new DataImport(sources);
    return Object.assign(new DataImport([...earlier.sources, ...sources]), {
      answers: earlier.answers,
      choices: earlier.choices,
    });
  }

  get name(): string {
    const { data, sources } = this;
    if (data) return data.kind === "deck" ? data.deck.name : data.name;
    return sources.length === 1 ? sources[0].path : `${sources.length} files`;
  }

  /** The files that a deck includes or a project needs, and that were not among those given. */
  get missing(): string[] {
    const { data, problem } = this;
    if (data?.kind === "hydrus")
      return problem?.message.includes("is missing")
        ? (["SELECTOR.IN", "PROFILE.DAT", "ATMOSPH.IN"] as const).filter((name) => !(name in data.texts))
        : [];
    return this.data?.kind === "deck" ? [...this.data.deck.missing.keys()] : [];
  }

  /** Of a table whose columns were not understood. */
  get headers(): string[] {
    const { data, problem } = this;
    return data?.kind === "tables" && problem?.field === "columns"
      ? [...data.sheets.values()].flatMap(headersIn)
      : [];
  }

  /** The scenario with these answers changed, or null if there is a `problem`. */
  async answer(changes: Answers): Promise<Scenario | null> {
    if ("file" in changes) [this.data, this.answers] = [null, { entrappedAir: "auto" }];
    if ("file" in changes || "sheet" in changes) this.answers.sample = this.choices.sample = undefined;
    Object.assign(this.answers, changes);
    this.result = this.problem = null;
    try {
      this.data ??= await openTogether(this.sources, this.answers.file);
      this.result = importData(this.data, this.answers);
      for (const [field, { among }] of Object.entries(this.result.retention?.choices ?? {}))
        this.choices[field] = among;
    } catch (error) {
      this.refuse(error);
    }
    return this.result?.scenario ?? null;
  }

  refuse(error: unknown): void {
    this.result = null;
    this.problem = { field: error instanceof InputError ? error.field : "", message: messageOf(error) };
    if (!(error instanceof ChoiceError)) return;
    this.choices[error.field] = error.choices;
    this.problem.message = `${error.problem}; choose one.`;
  }
}
