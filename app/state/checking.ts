import { proxy } from "comlink";
import type { Gathered } from "../../formats/results/gather.ts";
import type { Session } from "../../formats/session.ts";
import { cached } from "../../kernels/cache.ts";
import { columnOf } from "../../kernels/discretisation/plan.ts";
import { withWorker } from "../../workers/connection.ts";
import { importsOf } from "./imports.ts";
import type { Lab } from "./lab.ts";
import { keepLot, sourcesOf, type Dropped } from "./lots.ts";
import { studiesOf } from "./studies.ts";

type Results = NonNullable<Session["results"]>;

/** Another solver's files. The session names them, so a line can be corrected, or the scenario changed, and all read again. */
class Checking {
  files: Gathered[] = [];
  private checked = "";

  constructor(private readonly lab: Lab) {}

  /** Takes more files, beside any that are there. */
  async add(items: Dropped[]): Promise<void> {
    const { lab } = this;
    const { key, remark } = await keepLot(items, lab.ownsPage);
    const { results = { lots: [], answers: {}, removed: [] } } = lab.session;
    lab.set({ view: "compare", results: { ...results, lots: [...results.lots, key] } });
    lab.tell(remark);
  }

  change(changes: Partial<Results>): void {
    const { results } = this.lab.session;
    if (results) this.lab.set({ results: { ...results, ...changes } });
  }

  /** Starts the check if the session's results are not the ones that were last read. */
  follow(): void {
    const wanted = JSON.stringify(this.lab.session.results) ?? "";
    if (wanted === this.checked) return;
    this.checked = wanted;
    this.start();
  }

  start(): void {
    const { lab } = this;
    const { model } = lab.analysis;
    const { results } = lab.session;
    this.files = [];
    if (!results) return studiesOf(lab).check.keepOnlyFor("");
    studiesOf(lab).check.start(JSON.stringify(model.scenario), async (listener, signal) => {
      const imports = importsOf(lab);
      await (imports.current ?? imports.ready);
      // A deck's own cells serve for as long as the column is that deck's.
      const own = imports.current?.result?.faces;
      const faces = own?.at(-1) === model.scenario.column?.halfLength ? own : undefined;
      const data = imports.current?.data;
      const lots = await Promise.all(results.lots.map(sourcesOf));
      const sources = lots.flatMap((lot, n) =>
        lot.map((source) => ({ ...source, path: `${n + 1}/${source.path}` })),
      );
      const { gatherResults } = await import("../../formats/results/gather.ts");
      const files = await gatherResults(sources, results.removed, {
        ...results.answers,
        model,
        faces,
        project: data?.kind === "hydrus" ? data : undefined,
        ...columnOf(model),
      });
      signal.throwIfAborted();
      this.files = files;
      listener(0, []);
      const read = files.flatMap(({ result }) => result ?? []);
      if (files.length === 0)
        throw new Error("There is no table, workbook, output of HYDRUS or restart file among these files.");
      if (read.length > 0)
        await withWorker(signal, (worker) =>
          worker.call((remote) => remote.verify(model.scenario, read, proxy(listener))),
        );
    });
  }
}

export const checkingOf = cached((lab: Lab) => new Checking(lab));
