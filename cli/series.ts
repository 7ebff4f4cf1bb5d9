import { csvRow } from "../formats/csv.ts";
import type { Figure } from "../formats/figure/figure.ts";
import { balanceFigure, sensorFigure } from "../formats/figure/series.ts";
import { balanceTable, sensorTable, type SensorLog, type Table } from "../formats/series.ts";
import { balanceOf } from "../kernels/analysis/measurements/balance.ts";
import type { Dated } from "../kernels/analysis/measurements/breakthrough.ts";
import { checkDepths, sensorAt } from "../kernels/analysis/measurements/sensors.ts";
import { centresOf, type Mesh } from "../kernels/discretisation/grid.ts";
import type { Model } from "../kernels/model/model.ts";
import type { Setup } from "../kernels/simulation/run.ts";
import type { Solution } from "../kernels/simulation/solution.ts";
import { describeBalance } from "../presentation/sentences/balance.ts";
import { numberList } from "./io.ts";

/** What `run` reads against time: always the balance, and with `--depths` the sensors. */
export class Series {
  readonly samples = 500;
  /** Of the CSV that takes the place of the profiles, if one was asked for. */
  readonly header: string | undefined;
  private readonly record: Dated[] = [];
  private readonly log: SensorLog | undefined;

  constructor(
    private readonly model: Model,
    { halfLength }: Mesh,
    options: { balance?: boolean; depths?: string },
  ) {
    if (options.depths !== undefined) {
      this.log = { halfLength, depths: numberList(options.depths, "--depths"), entries: [] };
      checkDepths(model, halfLength, this.log.depths, "--depths");
    }
    this.header = options.balance || this.log ? csvRow(this.latest().header) : undefined;
  }

  /** Returns the solution's rows of that CSV. */
  add(setup: Setup, solution: Solution): string[] | undefined {
    const { t, grid, S, p } = solution;
    const { model, log } = this;
    this.record.push({ t, balance: balanceOf(setup, solution) });
    if (log) {
      const cells = { x: centresOf(grid), S, p };
      log.entries.push({
        t,
        states: log.depths.map((depth) => sensorAt(model, cells, depth - log.halfLength)),
      });
    }
    return this.header ? this.latest().rows.map(csvRow) : undefined;
  }

  describe(): string {
    return describeBalance(this.model, this.record);
  }

  figure(): Figure {
    return this.log ? sensorFigure(this.model, this.log, "S") : balanceFigure(this.model, this.record);
  }

  private latest(): Table {
    const { model, log, record } = this;
    return log
      ? sensorTable(model, { ...log, entries: log.entries.slice(-1) })
      : balanceTable(model, record.slice(-1));
  }
}
