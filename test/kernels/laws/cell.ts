import { startOf } from "../../../kernels/discretisation/meshUnits.ts";
import { propertiesAt, readTangents, tableOf } from "../../../kernels/discretisation/rockTable.ts";
import { linspace } from "../../../kernels/numbers.ts";
import { blankResponse, blankTangents } from "../../../kernels/physics/hysteresis/law.ts";

/**
 * Leads one cell of a kernel through the given turning points. It starts as near to `pressure` as its curves allow.
 * Returns the pressure with which it arrives at each, and the −dp/dS with which it would go on.
 */
export function statesAlong(rock, [start, ...turns], pressure = Infinity) {
  const table = tableOf(rock, { speed: 1, pressure: 1 });
  const memory = new Float64Array(rock.law.memory);
  const response = blankResponse();
  const state = startOf(table, start, pressure);
  rock.law.start?.(table, state, state.branch, memory, 0);
  return turns.map((turn, n) => {
    const from = turns[n - 1] ?? start;
    for (const S of linspace(from, turn, 20)) {
      const tangents = { ...blankTangents(), saturation: S, base: S, extrapolated: S, relaxation: 0 };
      readTangents(propertiesAt(table, S), S, tangents);
      rock.law.respond(table, tangents, response, memory, 0);
    }
    const [corner, beyond] =
      turn > from ? [response.pWet, response.wetSlope] : [response.pDry, response.drySlope];
    if (response.scanningCapacity === 0) return { p: corner, slope: beyond };
    return {
      p: response.pScan,
      slope: Math.abs(corner - response.pScan) > 1e-9 ? 1 / response.scanningCapacity : beyond,
    };
  });
}

export const leadCell = (rock, path) => statesAlong(rock, path).map(({ p }) => p);
