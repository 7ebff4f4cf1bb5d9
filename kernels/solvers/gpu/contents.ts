import type { CellState } from "../../discretisation/equalCells.ts";
import type { RockTable } from "../../discretisation/rockTable.ts";
import { clamp } from "../../numbers.ts";
import { longestMemory } from "../../physics/hysteresis/law.ts";
import type { Readout } from "../solver.ts";
import type { Problem } from "../uniform/problem.ts";
import { type Blocking, FIELDS, ONE, STATE } from "./layout.ts";
import { Words } from "./structs.ts";
import { greatestPorosity } from "./upload.ts";

// What goes into a column's buffers, and what comes out of them.

/** The window starts this many cells to each side of x = 0. */
const FIRST_HALF_WIDTH = 64;

export const rocksIn = ({ layers }: Problem): RockTable[] => [...new Set(layers.map(({ rock }) => rock))];
/** The volume of a full cell of each layer, as the shader rounds it. */
function fullVolumes(problem: Problem): number[] {
  const greatest = greatestPorosity(rocksIn(problem));
  return problem.layers.map(({ rock }) => Math.round(ONE * Math.fround(rock.porosity / greatest)));
}

/** Transfers are stored less these two fluxes, each in its half, so that a quiet column keeps its digits. */
export function referenceFluxes({
  periods: [{ top, bottom }],
  settles,
  quietEnds,
}: Problem): [number, number] {
  return settles && !quietEnds ? [0, 0] : [top.inflow, -bottom.inflow];
}

/** In chunks. */
export function firstWindow({ quietEnds }: Problem, { cells, chunks, chunkBits }: Blocking): number[] {
  const half = quietEnds ? FIRST_HALF_WIDTH : cells;
  return [
    Math.floor((cells / 2 - half) / 2 ** chunkBits),
    Math.ceil((cells / 2 + half) / 2 ** chunkBits),
  ].map((chunk) => clamp(chunk, 0, chunks));
}

/** Room for the even and the odd words of the laws' memory, in fields of `stride` words. */
function memoryHalves(words: number, stride: number): Words[] {
  return [0, 1].map(() => new Words(Math.max(Math.ceil(words / 2) * stride, 1)));
}

/** Puts the memory of cell i there, at `slot`. */
function storeMemory(
  halves: Words[],
  stride: number,
  slot: number,
  { S, memory }: CellState,
  i: number,
): void {
  const words = memory.length / S.length;
  for (let word = 0; word < words; word++)
    halves[word % 2].f32[(word >> 1) * stride + slot] = memory[words * i + word];
}

/** The fields at the start, and the two halves of the laws' memory. */
export function initialFields(problems: Problem[], blocking: Blocking, stride: number): Words[] {
  const rocks = rocksIn(problems[0]);
  const state = new Words(FIELDS.state * stride);
  const memory = memoryHalves(longestMemory(rocks), stride);
  problems.forEach((problem, run) => {
    const start = problem.start();
    const full = fullVolumes(problem);
    problem.layers.forEach(({ from, to, rock }, layer) => {
      for (let i = from; i < to; i++) {
        const slot = blocking.slotOf(run, i);
        for (let copy = 0; copy < 2; copy++) {
          state.i32[(STATE.VOLUME + copy) * stride + slot] = Math.round(start.S[i] * full[layer]);
          state.f32[(STATE.MIN_SATURATION + copy) * stride + slot] = start.S[i];
        }
        state.f32[STATE.PRESSURE * stride + slot] = start.p[i];
        state.i32[STATE.BRANCH * stride + slot] = start.branch[i];
        state.i32[STATE.ROCK * stride + slot] = rocks.indexOf(rock);
        storeMemory(memory, stride, slot, start, i);
      }
    });
  });
  return [state, ...memory];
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
