import { blankResponse, blankTangents, DRYING } from "../../../kernels/laws/law.ts";
import { linspace } from "../../../kernels/numbers.ts";
import { tableOf } from "../../../kernels/run/table.ts";

/**
 * Leads one cell of a kernel, which starts on the drainage curve, through the given turning points.
 * Returns the pressure with which it arrives at each.
 */
export function leadCell(rock, [start, ...turns]) {
  const table = tableOf(rock, { speed: 1, pressure: 1 });
  const memory = new Float64Array(rock.law.memory);
  const response = blankResponse();
  rock.law.start?.(table, { S: start, p: table.drainage.value(start) }, DRYING, memory, 0);
  return turns.map((turn, n) => {
    const from = turns[n - 1] ?? start;
    for (const S of linspace(from, turn, 20)) {
      const curves = ["imbibition", "drainage"].flatMap((name) => [
        [name, table[name].value(S)],
        [`${name}Slope`, -table[name].slope(S)],
      ]);
      const tangents = {
        ...blankTangents(),
        ...Object.fromEntries(curves),
        saturation: S,
        base: S,
        extrapolated: S,
        relaxation: 0,
      };
      rock.law.respond(table, tangents, response, memory, 0);
    }
    return response.gScan > 0 ? response.pScan : turn > from ? response.pWet : response.pDry;
  });
}
