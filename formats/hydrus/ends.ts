import { InputError } from "../../kernels/errors.ts";
import { round } from "../../kernels/numbers.ts";
import type { BoundarySpec, FlowSpec } from "../../kernels/scenario/schema.ts";
import type { Weather } from "./atmosphere.ts";
import type { Selector } from "./selector.ts";

/** HYDRUS forces a plain flux in under any head. This one is more than a column can ask. */
const UNLIMITED = "-1e6 mH2O";

/** The initial heads of the first and the last node, which an end may hold. */
type Heads = Record<"top" | "bottom", number>;

function endsUnder(
  { boundaries, units }: Selector,
  heads: Heads,
  weather?: Weather,
): Record<"top" | "bottom", BoundarySpec> {
  const { AtmBC, TopInf, KodTop, BotInf, FreeD, SeepF, KodBot, hSeep, rTop, rBot } = boundaries;
  const suction = (head: number): string => `${round(0 - head, 9)} ${units.length}H2O`;
  const held = (head: number): BoundarySpec => ({ type: "pressure", pressure: suction(head) });
  const flux = (upwards: number, limit?: string): BoundarySpec => ({
    type: "flux",
    flux: `${round(0 - upwards, 9)} ${units.length}/${units.time}`,
    ...(limit && { limit }),
  });
  const forced = (upwards: number): BoundarySpec =>
    upwards === 0 ? { type: "closed" } : flux(upwards, upwards < 0 ? UNLIMITED : undefined);

  function top(): BoundarySpec {
    if (KodTop === 1) return held(TopInf && weather ? weather.hT : heads.top);
    if (!weather) return forced(rTop);
    if (KodTop === 0) return weather.rSoil > 0 ? held(weather.hT) : forced(weather.Prec);
    const net = Math.abs(weather.rSoil) - Math.abs(weather.Prec);
    if (!(TopInf && AtmBC)) return forced(net);
    // A limit of 0 lets no water out.
    if (net > 0 && weather.hCritA === 0) return flux(0);
    return flux(net, net > 0 ? suction(-Math.abs(weather.hCritA)) : undefined);
  }
  function bottom(): BoundarySpec {
    if (SeepF) return flux(0, suction(hSeep));
    if (FreeD) return { type: "drainage" };
    const varying = BotInf ? weather : undefined;
    if (KodBot === 1) return held(varying?.hB ?? heads.bottom);
    const upwards = varying?.rB ?? rBot;
    return upwards === 0 ? { type: "closed" } : flux(upwards);
  }
  return { top: top(), bottom: bottom() };
}

/** The two ends at the start, and how the records change them. */
export function flowOf(selector: Selector, heads: Heads, records: Weather[]): FlowSpec {
  const { WLayer, KodTop } = selector.boundaries;
  if (WLayer && (KodTop !== -1 || records.length === 0))
    throw new InputError(
      "SELECTOR.IN",
      "water that is stored on the surface (WLayer) would change the water flow, and the lab has no such model",
    );
  const all = (records.length > 0 ? records : [undefined]).map((weather) =>
    endsUnder(selector, heads, weather),
  );
  const changes = all.slice(1).flatMap((ends, n) => {
    const changed = Object.entries(ends).filter(
      ([side, end]) => JSON.stringify(end) !== JSON.stringify(all[n][side as keyof Heads]),
    );
    return changed.length > 0
      ? { at: round(records[n].tAtm - selector.start, 12), ...Object.fromEntries(changed) }
      : [];
  });
  return {
    richards: true,
    ...(selector.cosine < 1 && { gravity: selector.cosine }),
    ...all[0],
    ...(changes.length > 0 && { changes }),
  };
}
