import { round } from "../../kernels/numbers.ts";
import type { BoundarySpec, FlowSpec, Scenario } from "../../kernels/scenario/schema.ts";
import type { Weather } from "./atmosphere.ts";
import type { Selector } from "./selector.ts";

// What each combination of switches does, as HYDRUS-1D 4.08's routines BasInf, SetBC and Shift have it.

/** HYDRUS forces a plain flux in under any head. This one is more than a column can ask. */
const UNLIMITED = "-1e6 mH2O";

/** The initial heads of the first and the last node, which an end may hold. */
type Heads = Record<"top" | "bottom", number>;

function endsUnder(
  { boundaries, units }: Selector,
  heads: Heads,
  weather: Weather | undefined,
  isFirst: boolean,
): Record<"top" | "bottom", BoundarySpec> {
  const { AtmBC, TopInf, WLayer, KodTop, BotInf, FreeD, SeepF, drained, KodBot, hSeep, rTop, rBot } =
    boundaries;
  const suction = (head: number): string => `${round(0 - head, 9)} ${units.length}H2O`;
  const held = (head: number): BoundarySpec => ({ type: "pressure", pressure: suction(head) });
  const flux = (upwards: number, limit?: string): BoundarySpec => ({
    type: "flux",
    flux: `${round(0 - upwards, 9)} ${units.length}/${units.time}`,
    ...(limit && { limit }),
  });
  const forced = (upwards: number): BoundarySpec =>
    upwards === 0 ? { type: "closed" } : flux(upwards, upwards < 0 ? UNLIMITED : undefined);

  /** Rain runs off at a head of 0, and evaporation is cut at hCritA. A limit of 0 lets no water out. */
  const atmospheric = (upwards: number, { hCritA }: Weather): BoundarySpec =>
    upwards <= 0 ? flux(upwards) : hCritA === 0 ? flux(0) : flux(upwards, suction(-Math.abs(hCritA)));

  function top(): BoundarySpec {
    if (KodTop === 1) return held(TopInf && weather ? weather.hT : heads.top);
    if (weather && KodTop === 0) {
      // rSoil is then the record's own KodTop.
      const [code, upwards] = [Math.trunc(weather.rSoil), weather.Prec];
      if (code > 0) return held(weather.hT);
      return code === -4 || (code === -1 && upwards > 0) ? atmospheric(upwards, weather) : forced(upwards);
    }
    // Even a constant flux gives way to the records, though without AtmBC not to the first.
    const recorded = weather && (TopInf || AtmBC || !isFirst);
    const upwards = recorded ? Math.abs(weather.rSoil) - Math.abs(weather.Prec) : rTop;
    if (weather && TopInf && AtmBC) return atmospheric(upwards, weather);
    return WLayer ? flux(upwards) : forced(upwards);
  }
  function bottom(): BoundarySpec {
    if (SeepF) return flux(0, suction(hSeep));
    if (FreeD) return { type: "drainage" };
    if (drained) return { type: "closed" };
    const varying = BotInf ? weather : undefined;
    if (KodBot >= 0) return held(varying?.hB ?? heads.bottom);
    const upwards = varying?.rB ?? rBot;
    return upwards === 0 ? { type: "closed" } : flux(upwards);
  }
  return { top: top(), bottom: bottom() };
}

/** The two ends at the start, and how the records change them. */
export function flowOf(selector: Selector, heads: Heads, records: Weather[]): FlowSpec {
  const all = (records.length > 0 ? records : [undefined]).map((weather, n) =>
    endsUnder(selector, heads, weather, n === 0),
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

export function endNotes({ boundaries }: Selector, records: Weather[], { flow }: Scenario): string[] {
  const { TopInf, AtmBC, KodTop, rTop } = boundaries;
  const replaced =
    !TopInf &&
    KodTop === -1 &&
    records.slice(AtmBC ? 0 : 1).some(({ rSoil, Prec }) => Math.abs(rSoil) - Math.abs(Prec) !== rTop);
  const unbounded = [flow, ...(flow?.changes ?? [])].some((period) =>
    [period?.top, period?.bottom].some(
      (end, n) => end?.type === "flux" && !end.limit && (n === 0 ? -1 : 1) * parseFloat(String(end.flux)) > 0,
    ),
  );
  return [
    replaced &&
      `The top has the constant flux rTop, but HYDRUS replaces that with ATMOSPH.IN's ${AtmBC ? "from the start" : "from the second record on"}. The lab does the same, which may not be what was meant.`,
    unbounded &&
      "A flux out of the column has no limit in HYDRUS. Here it is cut once the soil cannot supply it.",
  ].filter((note) => typeof note === "string");
}
