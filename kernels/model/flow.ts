import { InputError } from "../errors.ts";
import {
  INWARD,
  SIDES,
  type BoundaryCondition,
  type Period,
  type Side,
} from "../physics/boundaryConditions.ts";
import { checkAscending } from "../scenario/checks.ts";
import type { Scales } from "../scenario/scales.ts";
import type { BoundarySpec, FlowSpec, Scenario } from "../scenario/schema.ts";
import { readSigned } from "../scenario/units.ts";

/** What flows through the column, in the model's units. */
export interface Flow {
  /** The greatest |g| of any period. */
  gravity: number;
  richards: boolean;
  /** From t = 0 to the last time. */
  periods: Period[];
  /** `open` and `closed` are the paper's two columns: both ends of that type, and no changes. */
  ends: "open" | "closed" | "driven";
}

/** A value and the field that gave it. */
interface Given<Value> {
  value: Value;
  field: string;
}

type Settings = { total: Given<number>; gravity: number } & Record<Side, Given<BoundarySpec>>;

const EXAMPLES = { flux: "5 cm/day", pressure: "75 cmH2O" };

function readAmount(
  value: number | string,
  kind: "flux" | "pressure",
  field: string,
  scales: Scales,
): number {
  if (typeof value === "string" && scales.units)
    return readSigned(value, kind === "flux" ? "conductivity" : kind, field).si / scales.si[kind];
  if (typeof value === "string")
    throw new InputError(field, "must be a number; a unit needs the physical block");
  if (scales.units && value !== 0) throw new InputError(field, `needs a unit, as in "${EXAMPLES[kind]}"`);
  return value;
}

/** `surface` is the pressure at which rain runs off the top. */
function endOf(
  { value: spec, field }: Given<BoundarySpec>,
  side: Side,
  scales: Scales,
  surface: number,
): BoundaryCondition {
  const free = { inflow: 0, minPressure: side === "top" ? surface : -Infinity, maxPressure: Infinity };
  switch (spec.type) {
    case "closed":
      return { ...free, kind: "neumann", minPressure: -Infinity };
    case "drainage":
      return { ...free, kind: "freeDrainage", minPressure: -Infinity };
    case "open":
      return { ...free, kind: "atmospheric", inflow: NaN };
    case "pressure": {
      const held = readAmount(spec.pressure, "pressure", `${field}.pressure`, scales);
      return { kind: "dirichlet", inflow: 0, minPressure: held, maxPressure: held };
    }
    case "flux": {
      const inflow = INWARD[side] * readAmount(spec.flux, "flux", `${field}.flux`, scales) + 0;
      if (spec.limit === undefined) return { ...free, kind: "atmospheric", inflow };
      const limit = readAmount(spec.limit, "pressure", `${field}.limit`, scales);
      if (inflow < 0 && limit <= free.minPressure)
        throw new InputError(`${field}.limit`, `must be above 0, for ${field}.flux dries the surface`);
      return { ...free, kind: "atmospheric", inflow, [inflow < 0 ? "maxPressure" : "minPressure"]: limit };
    }
  }
}

function refuseContradictions({ flux, layers = [], flow }: Scenario, settings: Settings): void {
  const { total } = settings;
  if (total.value === 0) return;
  const refuse = (reason: string): never => {
    throw new InputError(total.field, `is not 0, but ${reason}`);
  };
  if (flow?.richards)
    refuse("under flow.richards the other phase goes where it likes; give a flux at an end");
  for (const { value, field } of SIDES.map((side) => settings[side]))
    if (value.type === "closed") refuse(`${field} is closed, so nothing can pass through the column`);
  const formula = [flux, ...layers.map((layer) => layer.flux)].findIndex((own) => own?.type === "formula");
  if (formula >= 0)
    refuse(
      `${formula > 0 ? `layers.${formula - 1}.` : ""}flux is a formula, which does not say each phase's share`,
    );
}

/** What holds from each time on. A change at t = 0 replaces the start. */
function scheduleOf(scenario: Scenario, scales: Scales): { from: number; settings: Settings }[] {
  const { flow = {}, column } = scenario;
  const { changes = [] } = flow;
  const times = changes.map(({ at }) => at);
  checkAscending("flow.changes", times);
  const usual = { value: { type: column?.ends ?? "open" }, field: "column.ends" };
  let settings: Settings = {
    total: { value: 0, field: "flow.total" },
    gravity: 1,
    top: usual,
    bottom: usual,
  };
  function apply({ total, gravity, top, bottom }: FlowSpec, at: string): Settings {
    const field = `${at}.total`;
    return (settings = {
      total:
        total === undefined ? settings.total : { value: readAmount(total, "flux", field, scales), field },
      gravity: gravity ?? settings.gravity,
      top: top ? { value: top, field: `${at}.top` } : settings.top,
      bottom: bottom ? { value: bottom, field: `${at}.bottom` } : settings.bottom,
    });
  }
  return [
    { from: 0, settings: apply(flow, "flow") },
    ...changes.map((change, n) => {
      if (change.total === undefined && change.gravity === undefined && !change.top && !change.bottom)
        throw new InputError(`flow.changes.${n}`, "changes nothing; give top, bottom, total or gravity");
      return { from: change.at, settings: apply(change, `flow.changes.${n}`) };
    }),
  ].slice(times[0] === 0 ? 1 : 0);
}

/** The total flux at t = 0. */
export function firstTotal({ flow }: Scenario, scales: Scales): number {
  const [first] = flow?.changes ?? [];
  return first?.at === 0 && first.total !== undefined
    ? readAmount(first.total, "flux", "flow.changes.0.total", scales)
    : readAmount(flow?.total ?? 0, "flux", "flow.total", scales);
}

/** g at t = 0. */
export function firstGravity({ flow }: Scenario): number {
  const [first] = flow?.changes ?? [];
  return (first?.at === 0 ? first.gravity : undefined) ?? flow?.gravity ?? 1;
}

/** The period that has led up to the time t. */
export const periodAt = ({ periods }: Flow, t: number): Period =>
  periods.findLast(({ from }) => from < t) ?? periods[0];

/** Whether the column is ever anything but upright. */
export const isTilted = ({ periods }: Flow): boolean => periods.some(({ gravity }) => gravity < 1);

const sameEnd = (a: BoundaryCondition, b: BoundaryCondition): boolean =>
  a.kind === b.kind &&
  Object.is(a.inflow, b.inflow) &&
  a.minPressure === b.minPressure &&
  a.maxPressure === b.maxPressure;

const samePeriod = (a: Period, b: Period | undefined): boolean =>
  a.total === b?.total && a.gravity === b.gravity && SIDES.every((side) => sameEnd(a[side], b[side]));

export function buildFlow(scenario: Scenario, scales: Scales, surface: number, endTime: number): Flow {
  const schedule = scheduleOf(scenario, scales);
  const periods = schedule
    .map(({ from, settings }) => {
      refuseContradictions(scenario, settings);
      const [top, bottom] = SIDES.map((side) => endOf(settings[side], side, scales, surface));
      return { from, total: settings.total.value, gravity: settings.gravity, top, bottom };
    })
    .filter((period, n, all) => period.from < endTime && !samePeriod(period, all[n - 1]));
  const [top, bottom] = SIDES.map((side) => schedule[0].settings[side].value.type);
  const plain =
    periods.length === 1 && periods[0].gravity >= 0 && top === bottom && (top === "open" || top === "closed");
  const { richards = false } = scenario.flow ?? {};
  const gravity = periods.reduce((most, period) => Math.max(most, Math.abs(period.gravity)), 0);
  return { gravity, richards, periods, ends: plain ? top : "driven" };
}

/** Whether any total flux passes. */
export function carries({ periods }: Pick<Flow, "periods">): boolean {
  return periods.some(({ total }) => total !== 0);
}

/** With no gravity and no total flux, only capillarity moves anything, and there is no wave. */
export function isWaveless(flow: Flow): boolean {
  return flow.gravity === 0 && !carries(flow);
}
