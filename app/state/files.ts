import type { Imported, ImportOptions } from "../../formats/data/options.ts";
import { checkSize, decodeText } from "../../formats/decode.ts";
import { findProvenance } from "../../formats/link.ts";
import { parseTalk, type Session } from "../../formats/session.ts";
import { InputError, messageOf, within } from "../../kernels/errors.ts";
import { withFields } from "../../kernels/model/edit.ts";
import { buildModel } from "../../kernels/model/model.ts";
import { isRecord, parseScenario } from "../../kernels/model/validate.ts";
import type { Analysis } from "./analysis.ts";

/** A data file being turned into a scenario. It is kept, so that a question about it can be answered. */
export interface DataImport {
  name: string;
  text: string;
  deck: boolean;
  options: ImportOptions;
  result: Imported | null;
  problem: { field: string; message: string } | null;
}

/** What opening a file may do to the lab. */
interface Host {
  analysis: Analysis;
  open(changes: Partial<Session>): void;
  set(changes: Partial<Session>): void;
  tell(notice: string | null): void;
  notify(): void;
}

async function bytesOf(file: File): Promise<Uint8Array> {
  checkSize(file.size, file.name);
  return new Uint8Array(await file.arrayBuffer());
}

/** Whatever users bring: scenarios, talks, exported figures, retention tables, decks and profiles. */
export class Files {
  data: DataImport | null = null;

  constructor(private readonly lab: Host) {}

  /** Opens a file as whatever it turns out to be. */
  async open(file: File): Promise<void> {
    const bytes = await bytesOf(file);
    const exported = /\.json$/i.test(file.name) ? null : findProvenance(bytes);
    if (!exported) return this.openText(decodeText(bytes, file.name), file.name);
    this.lab.open({ scenario: exported.scenario });
    this.lab.tell(`Opened the scenario that ${file.name} was made from.`);
  }

  async openText(text: string, name: string): Promise<void> {
    this.lab.tell(null);
    if (!/^\s*(\/\/.*\s+)*\{/.test(text) && !/\.json$/i.test(name)) {
      this.lab.set({ view: "data" });
      return this.import(text, name, {});
    }
    const document = (await import("../../formats/readJson.ts")).readJson(text, name);
    if (!isRecord(document) || !("steps" in document))
      return this.lab.open({ scenario: parseScenario(document) });
    const talk = parseTalk(document);
    talk.steps.forEach(({ scenario }, n) => within(`steps.${n}.scenario`, () => buildModel(scenario)));
    this.lab.set({ talk, view: "talk" });
  }

  /** The readers and the fit are loaded only now: the first screen has no need of them. */
  async import(text: string, name: string, options: ImportOptions): Promise<void> {
    const { importData, looksLikeDeck } = await import("../../formats/data/import.ts");
    this.data = { name, text, deck: looksLikeDeck(text), options, result: null, problem: null };
    try {
      this.data.result = importData(text, name, options);
      this.lab.open({ scenario: this.data.result.scenario, pins: undefined });
    } catch (error) {
      this.data.problem = {
        field: error instanceof InputError ? error.field : "",
        message: messageOf(error),
      };
    }
    this.lab.notify();
  }

  /** Reads S against x, to lay over the run or to start it from. */
  async openProfile(file: File, use: "overlay" | "initial"): Promise<void> {
    const { lab } = this;
    const { readProfile } = await import("../../formats/data/profile.ts");
    const { notes, x, S } = readProfile(
      decodeText(await bytesOf(file), file.name),
      file.name,
      lab.analysis.model.scales.units?.length,
    );
    if (use === "overlay") lab.set({ overlay: { name: file.name.slice(0, 200), x, S } });
    else {
      const profile = { type: "table", x, S: S.map((value) => Math.min(Math.max(value, 0), 1)) };
      lab.open({
        scenario: withFields(lab.analysis.model.scenario, {
          initial: { profile },
          "column.halfLength": undefined,
          "column.dx": undefined,
        }),
      });
    }
    lab.tell(notes.join(" ") || null);
  }
}
