import type { TextureName } from "../../formats/data/textures.ts";
import { checkSize, decodeText } from "../../formats/decode.ts";
import { findProvenance } from "../../formats/link.ts";
import { parseTalk, type Session } from "../../formats/session.ts";
import { cached } from "../../kernels/cache.ts";
import { within } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/model/limits.ts";
import { buildModel, parseScenario } from "../../kernels/model/validate.ts";
import { isRecord } from "../../kernels/model/checks.ts";
import type { Analysis } from "./analysis.ts";
import type { Checking } from "./checking.ts";
import type { Answers, DataImport } from "./dataImport.ts";
import type { Studies } from "./studies.ts";

/** What opening a file may do to the lab. */
export interface Host {
  analysis: Analysis;
  session: Session;
  studies: Studies;
  open(changes: Partial<Session>): void;
  set(changes: Partial<Session>): void;
  tell(notice: string | null): void;
  notify(): void;
}

const isJson = (text: string, name: string): boolean =>
  /^\s*(\/\/.*\s+)*\{/.test(text) || /\.json$/i.test(name);

async function bytesOf(file: File): Promise<Uint8Array> {
  checkSize(file.size, file.name);
  return new Uint8Array(await file.arrayBuffer());
}

/** Whatever users bring: scenarios, talks, exported figures, retention tables, decks and profiles. */
class Files {
  data: DataImport | null = null;
  checking: Checking | null = null;

  constructor(private readonly lab: Host) {}

  /** Opens files as whatever they turn out to be. */
  async open(items: (File | FileSystemEntry)[]): Promise<void> {
    const [file] = items;
    const files = items.filter((item) => item instanceof File);
    const named = (pattern: RegExp): boolean => files.some(({ name }) => pattern.test(name));
    const tables = this.lab.session.view === "compare" && named(/\.(csv|tsv|txt|xlsx)$/i);
    if (tables || (named(/\.unrst$|^nod_inf/i) && !named(/\.in$/i))) return this.openResults(files);
    if (items.length > 1 || !(file instanceof File) || /\.(xlsx?|xlsm|ods|zip)$/i.test(file.name))
      return this.openData(items);
    if (file.size > LIMITS.fileBytes && !isJson("", file.name)) return this.openData(items);
    const bytes = await bytesOf(file);
    const exported = isJson("", file.name) ? null : findProvenance(bytes);
    if (!exported) return this.openText(decodeText(bytes, file.name), file.name);
    this.lab.open({ scenario: exported.scenario, overlay: undefined });
    this.lab.tell(`Opened the scenario that ${file.name} was made from.`);
  }

  async openText(text: string, name: string): Promise<void> {
    if (!isJson(text, name)) return this.openData([new File([text], name)]);
    this.lab.tell(null);
    const document = (await import("../../formats/readJson.ts")).readJson(text, name);
    if (!isRecord(document) || !("steps" in document))
      return this.lab.open({ scenario: parseScenario(document), overlay: undefined });
    const talk = parseTalk(document);
    talk.steps.forEach(({ scenario }, n) => within(`steps.${n}.scenario`, () => buildModel(scenario)));
    this.lab.set({ talk, view: "talk" });
  }

  async openTexture(name: TextureName): Promise<void> {
    return this.answer((await import("./dataImport.ts")).DataImport.ofTexture(name), {});
  }

  /** Takes `given` as the data on show, with these answers changed. */
  async answer(given: DataImport, changes: Answers): Promise<void> {
    this.data = given;
    this.lab.tell(null);
    const scenario = await given.answer(changes);
    try {
      if (scenario && this.data === given) this.lab.open({ scenario, pins: undefined, overlay: undefined });
    } catch (error) {
      given.refuse(error);
    }
    this.lab.notify();
  }

  /** The readers and the fit are loaded only now: the first screen has no need of them. */
  private async openData(items: (File | FileSystemEntry)[]): Promise<void> {
    this.lab.set({ view: "data" });
    return this.answer(await (await import("./dataImport.ts")).DataImport.ofFiles(items, this.data), {});
  }

  /** Takes another solver's results, beside any that are there. */
  async openResults(files: File[]): Promise<void> {
    this.lab.set({ view: "compare" });
    this.checking ??= new (await import("./checking.ts")).Checking(this.lab.studies.check);
    this.checking.add(files);
    this.check();
  }

  check(): void {
    const { model } = this.lab.analysis;
    this.checking?.start(
      model,
      this.data?.result?.faces?.at(-1) === model.scenario.column?.halfLength
        ? this.data?.result?.faces
        : undefined,
    );
  }

  closeResults(): void {
    this.checking = null;
    this.lab.studies.check.keepOnlyFor("");
    this.lab.notify();
  }

  /** Reads S against x, to lay over the run or to start it from. */
  async openProfile(file: File, use: "overlay" | "initial"): Promise<void> {
    await (await import("./profiles.ts")).useProfile(this.lab, file, use);
  }
}

export const filesOf = cached((lab: Host) => new Files(lab));
