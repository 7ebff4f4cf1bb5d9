import { type CellState, emptyState, startCells, type Stepping } from "../../discretisation/equalCells.ts";
import { uniformFlux } from "../../discretisation/faceFlux.ts";
import { centreOf } from "../../discretisation/grid.ts";
import { INTERVALS } from "../../discretisation/interpolation.ts";
import { meshUnits, type Outermost, scale, type Scaled } from "../../discretisation/meshUnits.ts";
import { courantFor, type Plan } from "../../discretisation/plan.ts";
import { propertiesAt, type RockTable, tableOf } from "../../discretisation/rockTable.ts";
import { saturatedWaves } from "../../discretisation/waveScales.ts";
import { carries } from "../../model/flow.ts";
import { isEndless, type Model, rockAt, sinking, traps } from "../../model/model.ts";
import { bisect, clamp } from "../../numbers.ts";

/** The rules of a column's iteration, for both kernels. */
export const COLUMN = {
  GROWTH: 1.05,
  RELEASE_EVERY: 3,
  /** When a boundary condition changes, cells that hysteresis holds turn a few a solve. So each cell adds some, up to the last. */
  MOST_SOLVES: 2000,
  SOLVES_PER_CELL: 4,
  MOST_ADDED: 50_000,
} as const;

/** The cells `from` ≤ i < `to`, which are of one rock. */
export interface MeshLayer {
  from: number;
  to: number;
  rock: RockTable;
}

/** All that a uniform kernel is told. Its unit of length is dx. */
export interface Problem extends Scaled, Stepping {
  cells: number;
  layers: MeshLayer[];
  /** Both halves start uniform and the ends are open, so nothing moves until a wave arrives. */
  quietEnds: boolean;
  /** Whether the waves may die down, so that their speed is worth measuring for longer steps. */
  settles: boolean;
  /** A pressure correction that takes any cell off its scanning curve. */
  pressureSpan: number;
  start(): CellState;
}

interface Neighbour {
  S: number;
  rock: RockTable;
}

/**
 * Between pure fluids h is 0 in both cells, so the face would stay shut although h is not 0 in between.
 * This is the volume that must pass down to open it; less would delay the start on a coarse mesh.
 */
function openingVolume(upper: Neighbour, lower: Neighbour): number {
  const h = ({ rock }: Neighbour, S: number): number => propertiesAt(rock, S).mobility;
  const most = Math.min(upper.rock.peak.mobility, lower.rock.peak.mobility);
  const passed = (volume: number): number =>
    h(upper, upper.S - volume / upper.rock.porosity) + h(lower, lower.S + volume / lower.rock.porosity);
  if (passed(0) > 1e-7 * most) return 0;
  const [dry, wet] = upper.S < lower.S ? [upper, lower] : [lower, upper];
  // Cells that can share a pressure are held by hysteresis or an entry pressure, not by the mesh.
  if (dry.rock.imbibition.value(dry.S) <= wet.rock.drainage.value(wet.S)) return 0;
  const levelling = ((upper.S - lower.S) / 2) * Math.min(upper.rock.porosity, lower.rock.porosity);
  return bisect(0, levelling, (volume) => passed(volume) > 1e-2 * most);
}

/** The unit of speed, and the longest step at that speed. A soil near saturation has waves far faster than its fronts. */
export function stabilityLimitOf(
  model: Model,
  { topSpeed, maxStep, dx, width }: Plan,
): { speed: number; maxStep: number } {
  const waves = saturatedWaves(model, 1 / INTERVALS).filter(({ speed }) => speed > topSpeed);
  if (waves.length === 0) return { speed: topSpeed, maxStep };
  const speed = Math.max(...waves.map((wave) => wave.speed));
  const thinnest = Math.min(width, ...waves.map((wave) => wave.width));
  return { speed, maxStep: Math.min(maxStep * topSpeed, courantFor(thinnest, dx) * dx) / speed };
}

/** A smooth front's error goes as dx², and a kink's as dx. The goal leaves both at full steps. */
export function errorGoalOf({ peclet }: Plan): number {
  return clamp(0.06 * peclet * Math.max(0.6, peclet), 5e-4, 0.06);
}

export function discretise(original: Model, plan: Plan): Problem {
  const model = sinking(original);
  const { initial, flow } = model;
  const { cells, dx } = plan;
  const stable = stabilityLimitOf(original, plan);
  const units = meshUnits(model, dx, stable.speed);
  // A cell is of the rock at its centre.
  const firstBelow = (x: number): number => {
    const guess = clamp(Math.round(x / dx + cells / 2), 1, cells) - 1;
    const tie = original.scales.gravity < 0 && centreOf(plan, guess) === x;
    return centreOf(plan, guess) < x || tie ? guess + 1 : guess;
  };
  const layers = model.layers
    .map(({ from, to, rock }) => ({
      from: firstBelow(from),
      to: firstBelow(to),
      rock: tableOf(rock, units, carries(flow) || traps(model)),
    }))
    .filter(({ from, to }) => from < to);
  const saturationOf = (cell: number): number => initial.saturation(centreOf(plan, cell));

  function start(): CellState {
    const state = emptyState(
      cells,
      layers.map(({ rock }) => rock),
    );
    const { S, p } = state;
    function move(i: number, rock: RockTable, volume: number): void {
      const { law, capillary } = rockAt(model, centreOf(plan, i));
      const to = S[i] + volume / rock.porosity;
      startCells(
        state,
        i,
        i + 1,
        rock,
        to,
        law.scanningCurve(capillary, { S: S[i], p: p[i] * units.pressure })(to) / units.pressure,
      );
    }
    let above: RockTable | undefined;
    for (const { from, to, rock } of layers) {
      for (let i = from, end: number; i < to; above = rock, i = end) {
        // Each half of a step is alike, and starts at once.
        end = initial.step ? Math.min(to, 2 * i < cells ? cells / 2 : cells) : i + 1;
        startCells(
          state,
          i,
          end,
          rock,
          saturationOf(i),
          (2 * i < cells ? initial.topPressure : initial.bottomPressure) / units.pressure,
        );
        if (!above || (S[i - 1] - Math.min(above.peak.S, 1)) * (S[i] - Math.min(rock.peak.S, 1)) >= 0)
          continue;
        const volume = openingVolume({ rock: above, S: S[i - 1] }, { rock, S: S[i] });
        if (volume === 0) continue;
        move(i - 1, above, -volume);
        move(i, rock, volume);
      }
    }
    return state;
  }

  const highest = Math.max(...layers.map(({ rock }) => rock.drainage.value(0)));
  const lowest = Math.min(...layers.map(({ rock }) => rock.imbibition.value(1)));
  const beside = ({ rock }: MeshLayer, S: number): Outermost["top"] => ({
    rock,
    initialFlux: ({ total, gravity }) => uniformFlux(propertiesAt(rock, S), total, gravity),
  });
  return {
    ...scale(model, units, cells, {
      top: beside(layers[0], saturationOf(0)),
      bottom: beside(layers[layers.length - 1], saturationOf(cells - 1)),
    }),
    cells,
    layers,
    quietEnds: isEndless(model),
    settles: flow.ends !== "open" || flow.richards,
    maxStep: stable.maxStep / units.time,
    errorGoal: errorGoalOf(plan),
    growth: COLUMN.GROWTH ** (1 / Math.max(plan.refinement, 1)),
    pressureSpan: 2 * (Math.max(highest, 0) - Math.min(lowest, 0) + cells),
    start,
  };
}
