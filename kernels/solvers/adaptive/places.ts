import { slopeIn } from "../../discretisation/grid.ts";
import { clamp } from "../../numbers.ts";
import { interpolateHistory, record } from "./history.ts";
import type { Cell } from "./mesh.ts";
import type { Step } from "./step.ts";

// History belongs to places, which stand still. A cell that moves reads that of the place it has come to.

/** In tolerances: a smaller bump in S is the solver's own error, and leaves nothing behind as it passes. */
const LEAST_BUMP = 3;

const centreOf = ({ top, bottom }: Cell): number => (top.x + bottom.x) / 2;
const lastCentreOf = ({ top, bottom }: Cell): number => (top.lastX + bottom.lastX) / 2;
const earlierCentreOf = ({ top, bottom }: Cell): number => (top.earlierX + bottom.earlierX) / 2;

/** Carries the history of a step's cells across a mesh that moves. It holds the last step's fields. */
export class Places {
  private readonly faces: Float64Array;
  private readonly S: Float64Array;
  private readonly pressure: Float64Array;
  private readonly minSaturation: Float64Array;
  /** The last S that each cell's place is known to have had. */
  private readonly placeS: Float64Array;

  constructor(private readonly step: Step) {
    const { cells } = step;
    const all = new Float64Array(5 * (cells.length + 1));
    [this.faces, this.S, this.pressure, this.minSaturation, this.placeS] = [0, 1, 2, 3, 4].map((n) =>
      all.subarray(n * (cells.length + 1)),
    );
    cells.forEach(({ last, top, bottom }, i) => {
      this.faces[i] = top.lastX;
      this.faces[i + 1] = bottom.lastX;
      this.S[i] = last.S;
      this.pressure[i] = last.p - last.dynamicPressure;
      this.minSaturation[i] = last.minSaturation;
    });
  }

  /** Gives each cell the least S and the law's memory of its new place. */
  transport(): void {
    const { cells, problem } = this.step;
    const { faces, placeS } = this;
    for (let i = 0, first = 0; i < cells.length; i++) {
      const cell = cells[i];
      placeS[i] = clamp(cell.last.S, 0, 1);
      if (cell.top.x === faces[i] && cell.bottom.x === faces[i + 1]) continue;
      while (first + 1 < cells.length && faces[first + 1] <= cell.top.x) first++;
      placeS[i] = clamp(this.meanUnder(cell, this.S, first), 0, 1);
      if (cell.rock.trapping > 0) cell.minSaturation = this.meanUnder(cell, this.minSaturation, first);
      if (cell.rock.law.memory === 0) continue;

      const centre = centreOf(cell);
      let under = first;
      while (under + 1 < cells.length && faces[under + 1] <= centre) under++;
      const near = cells[under].rock === cell.rock ? cells[under] : cell;
      const beside = cells[clamp(under + (centre < lastCentreOf(near) ? -1 : 1), 0, cells.length - 1)];
      const far = beside.rock === cell.rock ? beside : near;
      const weight =
        far === near ? 0 : (centre - lastCentreOf(near)) / (lastCentreOf(far) - lastCentreOf(near));
      const place = { S: placeS[i], p: this.meanUnder(cell, this.pressure, first) };
      cell.ownMemory();
      interpolateHistory(cell, near.last, far.last, weight, place, problem.backlash);
    }
    this.passExtremes();
    for (let i = 0; i < cells.length; i++)
      cells[i].minSaturation = Math.min(cells[i].minSaturation, placeS[i]);
  }

  /** The mean of a field over where a cell is now. The old cell `first` holds its top. */
  private meanUnder(cell: Cell, field: Float64Array, first: number): number {
    const { faces } = this;
    const count = this.step.cells.length;
    const [top, bottom] = [cell.top.x, Math.min(cell.bottom.x, faces[count])];
    let excess = 0;
    for (let j = first; j < count && faces[j] < bottom; j++) {
      const [from, to] = [Math.max(faces[j], top), Math.min(faces[j + 1], bottom)];
      const offCentre = (from + to - faces[j] - faces[j + 1]) / 2;
      excess += (to - from) * (field[j] - field[first] + slopeIn(faces, field, count, j) * offCentre);
    }
    return excess === 0 ? field[first] : field[first] + excess / (bottom - top);
  }

  private passExtremes(): void {
    const { S, step } = this;
    for (let i = 1, extreme = 0, heading = 0; i < step.cells.length; i++) {
      const change = S[i] - S[extreme];
      if (heading * change > 0) extreme = i;
      else if (Math.abs(change) > LEAST_BUMP * step.tolerance) {
        if (heading !== 0 && travels(step.cells, extreme, heading)) this.passOver(extreme);
        [extreme, heading] = [i, Math.sign(change)];
      }
    }
  }

  /**
   * A crest or a trough of S that moves with cell j takes the places that it passes there and back within one step.
   * A law hears of that only for the tip of a front. Any other crest is broad, and cannot be told from one that stands.
   */
  private passOver(j: number): void {
    const { cells, problem } = this.step;
    const { last, predicted } = cells[j];
    const [from, to] = [lastCentreOf(cells[j]), centreOf(cells[j])];
    const back = Math.sign(from - to);
    for (let i = j + back; back !== 0 && i >= 0 && i < cells.length; i += back) {
      const cell = cells[i];
      const share = (centreOf(cell) - from) / (to - from);
      if (share <= 0) return;
      const S = clamp(last.S + share * (predicted - last.S), 0, 1);
      if (problem.overshoots && cell.rock.law.memory > 0) {
        cell.ownMemory();
        record(cell, S, problem.backlash);
      }
      cell.minSaturation = Math.min(cell.minSaturation, this.placeS[i]);
      this.placeS[i] = S;
    }
  }
}

/** Whether the crest (`heading` 1) or trough in cell j came with it over the last step. One that history holds in place did not. */
function travels(cells: Cell[], j: number, heading: number): boolean {
  let was = j;
  for (const way of [1, -1])
    while (
      was + way >= 0 &&
      was + way < cells.length &&
      heading * (cells[was + way].last.earlierS - cells[was].last.earlierS) > 0
    )
      was += way;
  const here = lastCentreOf(cells[j]);
  return (here - earlierCentreOf(cells[was])) / (here - earlierCentreOf(cells[j])) > 1 / 2;
}
