import { afterEach, expect, test } from "vitest";
import { simulate } from "../../library/index.ts";
import { Connection, WorkerDied } from "../../workers/connection.ts";
import { solutionsWithinBudget } from "../../workers/history.ts";
import { RemoteRun } from "../../workers/remoteRun.ts";
import { rippled } from "../scenarios.ts";
import { small } from "./support.ts";

const connection = new Connection();
afterEach(() => connection.close());

const endless = rippled(small("paper-close"), 20_000, 10_000);
const roundTrip = () => connection.call((remote) => remote.ping());

/** A run, once its first delivery has come. */
async function started(scenario) {
  const deliveries = [];
  const { promise, resolve } = Promise.withResolvers();
  const run = new RemoteRun(connection, scenario, "cpu", (delivery) => resolve(deliveries.push(delivery)));
  const outcome = run.finished.catch((error) => error);
  await promise;
  return { run, deliveries, outcome };
}

test("a streamed run gives frames in order, and the digits of a direct one", async () => {
  const { run, deliveries, outcome } = await started(small("paper-close"));
  await outcome;
  const times = deliveries.flatMap(({ frames }) => frames.map(({ t }) => t));
  expect(times.length).toBeGreaterThan(30);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
  expect(await run.ask((remote, id) => remote.snapshots(id))).toEqual(
    (await simulate(small("paper-close"))).snapshots,
  );
});

test("a paused run does no work until it is resumed", async () => {
  const { run, deliveries } = await started(endless);
  run.pause();
  const solutions = async () => (await run.ask((remote, id) => remote.path(id, 0))).length;
  const before = [await solutions(), deliveries.length];
  await new Promise((resume) => setTimeout(resume, 500));
  expect([await solutions(), deliveries.length]).toEqual(before);
  run.resume();
  await expect.poll(() => deliveries.length, { timeout: 60_000 }).toBeGreaterThan(before[1]);
});

test("a cancelled run rejects without waiting for its worker, and delivers nothing more", async () => {
  const { run, deliveries, outcome } = await started(endless);
  const count = deliveries.length;
  run.cancel();
  expect(await Promise.race([outcome, roundTrip()])).toMatchObject({ name: "AbortError" });
  await roundTrip();
  expect(deliveries).toHaveLength(count);
});

test("a run ends beside another in its worker, which goes on until it is cancelled", async () => {
  const old = await started(endless);
  expect(await (await started(small("paper-far"))).outcome).toMatchObject({ done: true, t: 3 });
  old.run.cancel();
  expect(await old.outcome).toMatchObject({ name: "AbortError" });
});

test("a killed worker's call is rejected, and the next call gets a new worker", async () => {
  const { outcome } = await started(endless);
  connection.live.worker.terminate();
  expect(await outcome).toBeInstanceOf(WorkerDied);
  expect(await (await started(small("paper-far"))).outcome).toMatchObject({ done: true });
});

test.each([2e4, 1e6, 2e6])("the history of %d cells stays within 128 MB", (cells) => {
  expect(8 * cells * (solutionsWithinBudget(cells) + 1)).toBeLessThanOrEqual(128e6);
});
