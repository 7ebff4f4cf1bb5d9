import bindings from "../../wgsl/bindings.wgsl?raw";
import branches from "../../wgsl/branches.wgsl?raw";
import clock from "../../wgsl/clock.wgsl?raw";
import ensemble from "../../wgsl/ensemble.wgsl?raw";
import fields from "../../wgsl/fields.wgsl?raw";
import join from "../../wgsl/join.wgsl?raw";
import extendedPlay from "../../wgsl/laws/extendedPlay.wgsl?raw";
import lenhardParker from "../../wgsl/laws/lenhardParker.wgsl?raw";
import none from "../../wgsl/laws/none.wgsl?raw";
import play from "../../wgsl/laws/play.wgsl?raw";
import linearise from "../../wgsl/linearise.wgsl?raw";
import network from "../../wgsl/network.wgsl?raw";
import pressure from "../../wgsl/pressure.wgsl?raw";
import single from "../../wgsl/single.wgsl?raw";
import table from "../../wgsl/table.wgsl?raw";
import { MEMORY_DEPTH } from "../model/laws/lenhardParker.ts";
import type { LawName } from "../model/scenario.ts";
import { DRYING, EMPTY, FULL, SCANNING, WETTING } from "../run/problem.ts";
import { MOVED, SCHEME, WAITING } from "../run/solver.ts";
import { DRAINAGE, FLUX, IMBIBITION, INTERVALS, LEAST_SLOPE } from "../run/table.ts";
import { LANES, ONE, PHASES } from "./layout.ts";

/** Each law's WGSL, which defines `startMemory` and `respond`, and the floats that it keeps for a cell. */
export const GPU_LAWS: Record<LawName, { source: string; memoryWords: number }> = {
  none: { source: none, memoryWords: 0 },
  play: { source: play, memoryWords: 0 },
  "extended-play": { source: extendedPlay, memoryWords: 2 },
  "lenhard-parker": { source: lenhardParker, memoryWords: 3 + 3 * MEMORY_DEPTH },
};

function declare(type: string, constants: Record<string, number>): string[] {
  return Object.entries(constants).map(([name, value]) => `const ${name}: ${type} = ${value};`);
}

/** The whole module. Constants that both kernels use are written out from their one definition. */
export function shaderSource(law: LawName): string {
  return [
    ...declare("f32", { ...SCHEME, ONE, INTERVALS, LEAST_SLOPE }),
    ...declare("u32", { ...PHASES, LANES, MEMORY_DEPTH, FLUX, IMBIBITION, DRAINAGE, MOVED, WAITING }),
    ...declare("i32", { FULL, WETTING, SCANNING, DRYING, EMPTY }),
    ...[bindings, table, clock, GPU_LAWS[law].source, linearise, branches, network, join, pressure],
    ...[single, ensemble, fields],
  ].join("\n");
}
