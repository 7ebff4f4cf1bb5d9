import { proxy } from "comlink";
import type { ReadLine } from "../../formats/data/account.ts";
import { tablesIn } from "../../formats/data/open.ts";
import { headersIn } from "../../formats/data/sheet.ts";
import { blobSource, folderOf, nameOf, type Source } from "../../formats/data/source.ts";
import { openResult, type Reading } from "../../formats/results/open.ts";
import { InputError } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/model/limits.ts";
import type { Model } from "../../kernels/model/model.ts";
import { columnOf } from "../../kernels/run/plan.ts";
import type { Result } from "../../kernels/verify/report.ts";
import { withWorker } from "../../workers/connection.ts";
import type { Checked } from "../../workers/studyEndpoint.ts";
import type { Task } from "./task.ts";

/** What a simulator writes beside its restart file. */
const COMPANION = /\.(init|egrid|grid|smspec|unsmry|esmry|rsm|prt|dbg|infostep|data)$/i;

/** Another solver's files. They are kept, so that a line can be corrected, or the scenario changed, and all read again. */
export class Checking {
  answers: Pick<Reading, "quantity" | "columns" | "sheet"> = {};
  accounts: { name: string; read: ReadLine[]; notes: string[] }[] = [];
  /** Of a table whose columns were not understood. */
  headers: string[] = [];
  private sources: Source[] = [];

  constructor(private readonly task: Task<Checked>) {}

  /** Meshes often come one folder at a time, under one name. So each lot is numbered, and joins those before. */
  add(files: File[]): void {
    const lot = new Set(this.sources.map(({ path }) => path.split("/")[0])).size + 1;
    this.sources = [...this.sources, ...files.map((file) => blobSource(`${lot}/${file.name}`, file))];
  }

  start(model: Model, faces?: number[]): void {
    const { sources, answers } = this;
    const files = sources.filter(({ path }) => !COMPANION.test(path));
    const accounts: Checking["accounts"] = (this.accounts = []);
    this.headers = [];
    this.task.start(JSON.stringify(model.scenario), async (listener, signal) => {
      if (files.length === 0 || files.length > LIMITS.comparedFiles)
        throw new InputError(
          "files",
          `give from 1 to ${LIMITS.comparedFiles} tables, NOD_INF.OUT or UNRST files`,
        );
      const reading = { ...answers, model, faces, ...columnOf(model) };
      const results: Result[] = [];
      for (const source of files) {
        const [lot, own] = [source.path.split("/")[0], nameOf(source.path)];
        const name = files.some((other) => other !== source && nameOf(other.path) === own)
          ? `${own} (${lot})`
          : own;
        const folder = folderOf(sources.filter(({ path }) => path.startsWith(`${lot}/`)));
        const { read, notes, ...result } = await openResult(source, name, folder, reading).catch(
          async (error: unknown) => {
            if (error instanceof InputError && error.field === "columns")
              this.headers = [...(await tablesIn(source)).sheets.values()].flatMap(headersIn);
            throw error;
          },
        );
        accounts.push({ name, read, notes });
        results.push(result);
        listener(0, []);
      }
      await withWorker(signal, (worker) =>
        worker.call((remote) => remote.verify(model.scenario, results, proxy(listener))),
      );
    });
  }
}
