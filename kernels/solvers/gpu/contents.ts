import { INTERVALS, ROW, type RockTable } from "../../discretisation/rockTable.ts";
import {
  boundaryBranch,
  SIDES,
  type BoundaryCondition,
  type Period,
} from "../../physics/boundaryConditions.ts";
import { LAW_NAMES, PARAMETERS } from "../../physics/hysteresis/index.ts";
import { SCHEME, type Readout } from "../solver.ts";
import type { Problem } from "../uniform/problem.ts";
import { END, END_KINDS, ONE, RUN, STATE, Words, WORDS, type Blocking } from "./layout.ts";

// What goes into the device's buffers, and what comes out of them.

/** A rock's words, rounded up to whole rows so that the tables after them can be found by row. */
export const ROCK_WORDS = ROW * Math.ceil((WORDS.rock + Object.keys(PARAMETERS).length) / ROW);
/** The window starts this many cells to each side of x = 0. */
const FIRST_HALF_WIDTH = 64;

export const rocksIn = ({ layers }: Problem): RockTable[] => [...new Set(layers.map(({ rock }) => rock))];
export const greatestPorosity = (rocks: RockTable[]): number =>
  Math.max(...rocks.map(({ porosity }) => porosity));

/** The volume of a full cell of each layer, as the shader rounds it. */
function fullVolumes(problem: Problem): number[] {
  const greatest = greatestPorosity(rocksIn(problem));
  return problem.layers.map(({ rock }) => Math.round(ONE * Math.fround(rock.porosity / greatest)));
}

export function tablesOf(rocks: RockTable[]): Float32Array<ArrayBuffer> {
  const count = rocks.length + rocks.filter(({ mobilities }) => mobilities).length;
  const words = new Float32Array(rocks.length * ROCK_WORDS + count * ROW * INTERVALS);
  let end = rocks.length * ROCK_WORDS;
  function append(table: Float64Array | null): number {
    if (!table) return 0;
    words.set(table, end);
    return ((end += table.length) - table.length) / ROW;
  }
  const greatest = greatestPorosity(rocks);
  rocks.forEach(({ table, mobilities, law, porosity, trapping, parameters }, n) => {
    const own = [
      append(table),
      append(mobilities),
      LAW_NAMES.indexOf(law.name),
      porosity / greatest,
      trapping,
    ];
    words.set([...own, ...Object.keys(PARAMETERS).map((name) => parameters[name] ?? 0)], n * ROCK_WORDS);
  });
  return words;
}

export const kindOf = ({ kind }: BoundaryCondition): number =>
  END_KINDS[kind.toUpperCase() as keyof typeof END_KINDS];

/** Writes a period's total flux and ends into the run whose words start at `at`. */
export function writePeriod({ f32, i32 }: Words, at: number, period: Period): void {
  f32[at + RUN.total] = period.total;
  SIDES.forEach((side, n) => {
    const [end, start] = [period[side], at + RUN.ends + n * WORDS.end];
    i32[start + END.kind] = kindOf(end);
    i32[start + END.piece] = boundaryBranch(end, Infinity, -Infinity);
    for (const key of ["inflow", "minPressure", "maxPressure"] as const) f32[start + END[key]] = end[key];
  });
}

/** Transfers are stored less these two fluxes, each in its half, so that a quiet column keeps its digits. */
export function referenceFluxes({
  periods: [{ top, bottom }],
  settles,
  quietEnds,
}: Problem): [number, number] {
  return settles && !quietEnds ? [0, 0] : [top.inflow, -bottom.inflow];
}

export function clocksOf(problems: Problem[], { cells, chunks, chunkBits }: Blocking): Words {
  const runs = new Words(problems.length * WORDS.run);
  problems.forEach((problem, n) => {
    const at = n * WORDS.run;
    runs.f32.set(referenceFluxes(problem), at + RUN.inflow);
    writePeriod(runs, at, problem.periods[0]);
    for (const key of ["tau", "maxStep", "errorGoal", "gravity"] as const)
      runs.f32[at + RUN[key]] = problem[key];
    runs.f32[at + RUN.wanted] = SCHEME.FIRST_STEP * problem.maxStep;
    const half = problem.quietEnds ? FIRST_HALF_WIDTH : cells;
    runs.i32[at + RUN.firstChunk] = Math.max(Math.floor((cells / 2 - half) / 2 ** chunkBits), 0);
    runs.i32[at + RUN.endChunk] = Math.min(Math.ceil((cells / 2 + half) / 2 ** chunkBits), chunks);
  });
  return runs;
}

/** The fields at the start, and the even and the odd words of the laws' memory. */
export function startOf(
  problems: Problem[],
  blocking: Blocking,
  stride: number,
): { state: Words; memory: Words[] } {
  const { cells } = blocking;
  const rocks = rocksIn(problems[0]);
  const words = Math.max(...rocks.map(({ law }) => law.memory));
  const state = new Words(WORDS.state * stride);
  const memory = [0, 1].map(() => new Words(Math.max(Math.ceil(words / 2) * stride, 1)));
  const [S, p, branch, own] = [
    new Float64Array(cells),
    new Float64Array(cells),
    new Int8Array(cells),
    new Float64Array(words),
  ];
  problems.forEach((problem, run) => {
    problem.fillInitial(S, p, branch);
    const full = fullVolumes(problem);
    problem.layers.forEach(({ from, to, rock }, layer) => {
      const index = rocks.indexOf(rock);
      for (let i = from; i < to; i++) {
        const slot = blocking.slotOf(run, i);
        for (let copy = 0; copy < 2; copy++) {
          state.i32[(STATE.VOLUME + copy) * stride + slot] = Math.round(S[i] * full[layer]);
          state.f32[(STATE.MIN_SATURATION + copy) * stride + slot] = S[i];
        }
        state.f32[STATE.PRESSURE * stride + slot] = p[i];
        state.i32[STATE.BRANCH * stride + slot] = branch[i];
        state.i32[STATE.ROCK * stride + slot] = index;
        if (i === from || S[i] !== S[i - 1] || p[i] !== p[i - 1])
          rock.law.start?.(rock, { S: S[i], p: p[i] }, branch[i], own.fill(0), 0);
        for (let w = 0; w < rock.law.memory; w++) memory[w % 2].f32[(w >> 1) * stride + slot] = own[w];
      }
    });
  });
  return { state, memory };
}

/** One run's fields, from copies of its volume, pressure and least S. Beyond the window, p is that of its edge. */
export function fieldsOf(
  problem: Problem,
  blocking: Blocking,
  copies: Words[],
  run: number,
  window: number[],
): Readout {
  const { cells, chunkBits } = blocking;
  const [S, p] = [new Float64Array(cells), new Float64Array(cells)];
  const minSaturation = problem.traps ? new Float64Array(cells) : undefined;
  const full = fullVolumes(problem);
  problem.layers.forEach(({ from, to }, layer) => {
    for (let i = from; i < to; i++) {
      const slot = blocking.slotOf(run, i);
      S[i] = copies[0].i32[slot] / full[layer];
      p[i] = copies[1].f32[slot];
      if (minSaturation) minSaturation[i] = copies[2].f32[slot];
    }
  });
  const [from, to] = window.map((chunk) => Math.min(chunk << chunkBits, cells));
  return { S, p: p.fill(p[from], 0, from).fill(p[to - 1], to), minSaturation };
}
