import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildModel } from "../../../kernels/model/build.ts";
import { bisect } from "../../../kernels/numbers.ts";
import { LAW_NAMES } from "../../../kernels/physics/hysteresis/index.ts";
import { halfCurve } from "../../../kernels/physics/rock.ts";
import { predict } from "../../../library/index.ts";
import { between, seeded, under } from "../../scenarios.ts";
import { atDelta, example, gap, saturationAt, simulateOnCpu } from "../../support.ts";
import { leadCell, statesAlong } from "./cell.ts";

// Every listed law is tested here, and a new one needs no line of its own.

describe.each(LAW_NAMES)("%s", (law) => {
  const { rock } = buildModel(example("paper-far", under(law)));
  const { imbibition, drainage } = rock.capillary;

  test("a kernel's cell follows the theory's scanning curve", () => {
    for (const [p, ends] of [
      [drainage(0.6), [0.61, 0.7, 0.9]],
      [imbibition(0.6), [0.59, 0.5, 0.2]],
    ]) {
      const curve = halfCurve(rock, { S: 0.6, p });
      for (const S of ends)
        expect(gap(statesAlong(rock, [0.6, S], p - 1e-6 * Math.sign(0.6 - S))[0].p, curve(S))).toBeLessThan(
          1e-5,
        );
    }
  });

  test("any path stays between the main curves", () =>
    fc.assert(
      fc.property(fc.array(between(0.05, 0.95), { minLength: 2, maxLength: 12 }), (path) => {
        leadCell(rock, path).forEach((p, n) => {
          expect(p).toBeGreaterThan(imbibition(path[n + 1]) - 1e-4);
          expect(p).toBeLessThan(drainage(path[n + 1]) + 1e-4);
        });
      }),
      seeded(30),
    ));

  test("a loop closes, unless the law says that it pumps", () => {
    const [first, , again] = leadCell(rock, [0.6, 0.75, 0.7, 0.75]);
    expect(gap(first, again) > 1e-4).toBe(rock.law.pumps ?? false);
  });

  test("both CPU solvers agree, and the adaptive one reaches the predicted shock", async () => {
    const short = (mesh) =>
      example("paper-far", { ...under(law), column: { halfLength: 5, dx: 0.01, mesh }, times: [8] });
    const [uniform, adaptive] = [
      await simulateOnCpu(short("uniform")),
      await simulateOnCpu(short("adaptive")),
    ];
    for (const x of [-3, -1, 0.505, 2.005])
      expect(gap(saturationAt(uniform.last, x), saturationAt(adaptive.last, x))).toBeLessThan(2e-3);
    const scenario = atDelta("paper-far", 1e-4, under(law));
    const { last } = await simulateOnCpu(scenario);
    // A law may freeze a layer beside x = 0, and then runs approach the observed limit and not the paper's.
    const { above, below } = predict(scenario, { observed: true }).interface;
    expect(
      Math.max(gap(saturationAt(last, -0.05), above), gap(saturationAt(last, 0.05), below)),
    ).toBeLessThan(5e-4);
  });
});

describe("Killough's law", () => {
  const rockWith = (trapping) => buildModel(example("five-laws", { "flux.trapping": trapping })).rock;
  const rock = rockWith(0);
  const { imbibition, drainage } = rock.capillary;

  test.each([
    [0.1, 0.821863],
    [0.01, 0.804692],
  ])("at ε = %d holds the reference's shock", (curvature, above) => {
    const sides = predict(example("five-laws", { "capillary.curvature": curvature })).interface;
    expect(Math.max(gap(sides.above, above), gap(sides.below, 1 - above))).toBeLessThan(1e-6);
  });

  test("a scanning curve starts with no jump", () => {
    expect(gap(leadCell(rock, [0.9, 0.4, 0.4 + 1e-7])[1], drainage(0.4))).toBeLessThan(1e-5);
  });

  test("drainage after a turn retraces it, and rejoins the main curve", () => {
    const p = leadCell(rock, [0.9, 0.4, 0.5, 0.7, 0.5, 0.4, 0.3]);
    expect(p[1]).toBeLessThan(drainage(0.5) - 0.1);
    expect(gap(p[3], p[1])).toBeLessThan(1e-9);
    expect(Math.max(gap(p[4], drainage(0.4)), gap(p[5], drainage(0.3)))).toBeLessThan(1e-5);
  });

  test("with trapping, it meets the imbibition curve where Land's rule ends it", () => {
    const end = 1 - 0.6 / (1 + (1 / 0.3 - 1) * 0.6);
    const [, before, at] = leadCell(rockWith(0.3), [0.9, 0.4, end - 0.05, end]);
    expect(before).toBeGreaterThan(imbibition(end - 0.05) + 0.01);
    expect(gap(at, imbibition(end))).toBeLessThan(1e-5);
  });
});

describe("Kool and Parker's law", () => {
  const rockWith = (fields) => buildModel(example("paper-far", { ...under("kool-parker"), ...fields })).rock;
  const inverse = (curve, p) => bisect(0, 1, (S) => curve(S) < p);

  test("each scanning curve is a rescaled main curve", () => {
    const rock = rockWith({});
    const { imbibition, drainage } = rock.capillary;
    const wetTo = (S, from, p) => imbibition(1 - ((1 - S) * (1 - inverse(imbibition, p))) / (1 - from));
    const dryTo = (S, from, p) => drainage((S * inverse(drainage, p)) / from);
    const wetted = wetTo(0.75, 0.6, drainage(0.6));
    const dried = dryTo(0.7, 0.75, wetted);
    const exact = [wetted, dried, wetTo(0.75, 0.7, dried)];
    leadCell(rock, [0.6, 0.75, 0.7, 0.75]).forEach((p, n) => expect(gap(p, exact[n])).toBeLessThan(1e-5));
  });

  test("the turns of a forming shock leave a trace that the theory lacks, on both meshes", async () => {
    for (const mesh of ["uniform", "adaptive"]) {
      const column = { halfLength: 20, dx: 0.02, mesh };
      const scenario = example("paper-far", { ...under("kool-parker"), column, times: [30] });
      const trace =
        predict(scenario).interface.above - saturationAt((await simulateOnCpu(scenario)).last, -0.5);
      expect(trace).toBeGreaterThan(1e-4);
      expect(trace).toBeLessThan(1e-3);
    }
  });

  test("below an entry pressure, a ripple leaves a cell on its curve", () => {
    const rock = rockWith({
      "capillary.imbibition": { type: "brooksCorey", a: 1, lambda: 4 },
      "capillary.drainage": { type: "scaled", ratio: 2 },
    });
    const [, dried, after] = leadCell(rock, [0.4, 0.9, 0.9 - 1e-6, 0.92]);
    expect(gap(dried, 2)).toBeLessThan(1e-4);
    expect(gap(after, leadCell(rock, [0.4, 0.92])[0])).toBeLessThan(1e-4);
    // So does one that comes long after the jump.
    const endOf = (path) => leadCell(rock, [0.4, 0.9, ...path]).at(-1);
    expect(gap(endOf([0.5, 0.5 + 1e-6, 0.45]), endOf([0.45]))).toBeLessThan(1e-4);
  });
});
