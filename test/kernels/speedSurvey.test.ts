import { expect, test } from "vitest";
import { timeEveryMesh } from "../../kernels/analysis/studies/speedSurvey.ts";

const cellsOf = ({ column: { halfLength, dx }, plane }) =>
  Math.round(((2 * halfLength) / dx) * (plane ? plane.width / dx : 1));

/** On a machine whose steps take 1 µs a cell, where `check` may throw. Gives the largest mesh that each kernel began. */
async function survey(check, signal = new AbortController().signal) {
  const largest = {};
  async function time(scenario, backend, hear) {
    const cells = (largest[`${backend} ${scenario.plane ? "plane" : "column"}`] = cellsOf(scenario));
    check(backend, cells);
    hear(1, [{ backend, cells, steps: 10, milliseconds: cells / 100, cycles: scenario.plane && 20 }]);
  }
  return { largest, remark: await timeEveryMesh(time, () => undefined, signal) };
}

test("the survey never begins a mesh that would take over 15 s, and says where it left off", async () => {
  // A column's ten steps take 10 s on a million cells. A plane's timing is worth 28 steps: 7 s on 250,000 cells.
  const { largest, remark } = await survey(() => undefined);
  expect(largest).toEqual({
    "cpu column": 1e6,
    "gpu column": 1e6,
    "cpu plane": 250_000,
    "gpu plane": 250_000,
  });
  expect(remark).toMatch(
    /^Not timed \(that would take too long\): the CPU on planes from 1,000,000 cells; the GPU/,
  );
});

test("a kernel that fails leaves off with its reason, and the other goes on", async () => {
  const { largest, remark } = await survey((backend) => {
    if (backend === "gpu") throw new Error("this browser has no WebGPU.");
  });
  expect([largest["gpu column"], largest["cpu column"]]).toEqual([1000, 1e6]);
  expect(remark).toMatch(
    /^Not timed \(this browser has no WebGPU\): the GPU on columns; the GPU on planes\./,
  );
});

test("a survey that is cancelled does not take that for a kernel's failure", async () => {
  const controller = new AbortController();
  const cancel = () => {
    controller.abort();
    throw new Error("The worker was closed.");
  };
  await expect(survey(cancel, controller.signal)).rejects.toMatchObject({ name: "AbortError" });
});
