import { buildModel } from "../kernels/model/build.ts";
import { example, saturationAt, simulateOnCpu } from "./support.ts";

// Plateaus behind fronts with relaxation, for the paper's fluids. The heights are from shooting in a separate
// implementation. Each front's points follow one main curve, so the heights hold under every law.

const sinking = (ratio, top, height) => ({
  name: `sinking at τ/δ = ${ratio}`,
  ratio,
  top,
  bottom: 0.1,
  height,
  t: 100,
});

const injected = { name: "injected", ratio: 2, top: 0.55, bottom: 0.1, height: 0.74956, total: 1, t: 1 };

export const PLATEAUS = {
  gentle: sinking(5, 0.38, 0.36713),
  middling: sinking(20, 0.38, 0.41955),
  sinking: sinking(100, 0.38, 0.44817),
  injected,
  wetFactor: { ...injected, name: "injected, with τ S", tauFactor: "S", height: 0.68175 },
  dryFactor: { ...injected, name: "injected, with τ (1 − S)", tauFactor: "1-S", height: 0.76687 },
  // Without hysteresis these would drain along p_i, which gives another height.
  close: {
    name: "rising, with close curves",
    ratio: 100,
    top: 0.8,
    bottom: 0.6,
    height: 0.65989,
    curve: "drainage",
    t: 100,
    curves: "paper-close",
  },
  rising: { name: "rising", ratio: 100, top: 0.8, bottom: 0.6, height: 0.6663, curve: "drainage", t: 100 },
};

/** How far a run is from the plateau, half-way between its two fronts. A column with ends is short, and they are out of the waves' way. */
export async function missOfPlateau(
  { ratio, top, bottom, height, total, curve, tauFactor, t: longest, curves = "paper-far" },
  law,
  delta,
  closed = false,
) {
  const t = closed ? Math.min(longest, 2) : longest;
  const scenario = example(curves, {
    "capillary.hysteresis": law,
    "capillary.scanningSlope": 30,
    "capillary.tauFactor": tauFactor,
    initial: { top, bottom, curve: curve ?? "imbibition" },
    delta,
    tau: ratio * delta,
    flow: total ? { total, ...(closed && { bottom: { type: "drainage" } }) } : undefined,
    column: {
      mesh: "adaptive",
      halfLength: (total ? 3 : 0.5) * t,
      ends: closed && !total ? "closed" : "open",
    },
    times: [t],
  });
  const { h, speed } = buildModel(scenario).rock.flux;
  const speedTo = (S) => (h(height) - h(S)) / (height - S);
  // Behind the plateau lies a shock or a fan, whose nearer edge is the faster.
  const [ahead, behind] =
    speedTo(bottom) > 0
      ? [speedTo(bottom), Math.max(speedTo(top), speed(height))]
      : [speedTo(top), Math.min(speedTo(bottom), speed(height))];
  const { last, warnings } = await simulateOnCpu(scenario);
  return {
    miss: Math.abs(saturationAt(last, (t * (ahead + behind)) / 2) - height),
    warnings,
  };
}
