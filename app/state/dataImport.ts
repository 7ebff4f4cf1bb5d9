import { ChoiceError } from "../../formats/data/choice.ts";
import { importData } from "../../formats/data/import.ts";
import { openTogether, type Data } from "../../formats/data/open.ts";
import { choiceAmong, type Imported, type ImportOptions } from "../../formats/data/options.ts";
import { headersIn } from "../../formats/data/sheet.ts";
import { nameOf, type Source } from "../../formats/data/source.ts";
import { TEXTURE_NAMES } from "../../formats/data/textures.ts";
import { storedGas } from "../../formats/deck/families.ts";
import { ProcessError } from "../../formats/hydrus/processes.ts";
import type { Session } from "../../formats/session.ts";
import { InputError, messageOf } from "../../kernels/errors.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { sourcesOf } from "./lots.ts";

export type Origin = NonNullable<Session["data"]>;
export type Answers = ImportOptions & { file?: string };

/** Data being turned into a scenario. They are kept, so that a question about them can be answered. */
export class DataImport {
  data: Data | null = null;
  answers: Answers = { entrappedAir: "auto" };
  /** What there is to choose among, for each answer that is a choice. */
  choices: Partial<Record<string, string[]>> = {};
  result: Imported | null = null;
  /** `without` is the answer that would leave out what a project has and the lab lacks. */
  problem: { field: string; message: string; without?: string } | null = null;

  /** What the answers last gave, before any edit. */
  base: Scenario | null = null;
  private sources: Source[] = [];

  constructor(private readonly from: Pick<Origin, "lots" | "texture">) {}

  /** What the address holds of it. */
  get origin(): Origin {
    const { lots, texture } = this.from;
    return {
      lots,
      texture,
      answers: this.answers as Origin["answers"],
      pending: this.base ? undefined : true,
    };
  }

  /** With a new lot. Files that this one was missing join it, and any others start afresh. */
  async followedBy(key: string): Promise<DataImport> {
    const names = (paths: string[]): string[] => paths.map((path) => nameOf(path).toLowerCase());
    const given = names((await sourcesOf(key)).map(({ path }) => path));
    if (given.includes(this.name.toLowerCase()) || !names(this.missing).some((name) => given.includes(name)))
      return new DataImport({ lots: [key] });
    const { answers, choices, base } = this;
    return Object.assign(new DataImport({ lots: [...this.from.lots, key] }), { answers, choices, base });
  }

  /** Whether it is a deck whose fluids depend on the temperature. */
  get stores(): boolean {
    return this.data?.kind === "deck" && storedGas(this.data.deck) !== undefined;
  }

  get name(): string {
    const { data, sources } = this;
    if (data) return data.kind === "deck" ? data.deck.name : data.name;
    return ["Your data", sources[0]?.path][sources.length] ?? `${sources.length} files`;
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
    const fresh = "file" in changes;
    if (fresh) this.data = null;
    if (fresh || "sheet" in changes) this.choices.sample = undefined;
    const kept = fresh ? { entrappedAir: "auto" as const } : this.answers;
    this.answers = { ...kept, ...("sheet" in changes && { sample: undefined }), ...changes };
    this.result = this.problem = null;
    try {
      this.data ??= await this.open();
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
    if (error instanceof ProcessError)
      this.problem = { field: error.field, message: error.problem, without: error.processes.join() };
    if (!(error instanceof ChoiceError)) return;
    this.choices[error.field] = error.choices;
    this.problem.message = `${error.problem}; choose one.`;
  }

  private async open(): Promise<Data> {
    const { lots, texture } = this.from;
    if (texture) return { kind: "texture", name: choiceAmong(texture, TEXTURE_NAMES, "texture") };
    this.sources = (await Promise.all(lots.map(sourcesOf))).flat();
    return openTogether(this.sources, this.answers.file);
  }
}
