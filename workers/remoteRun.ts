import type { Remote } from "comlink";
import { RunError } from "../kernels/errors.ts";
import type { Scenario } from "../kernels/scenario/schema.ts";
import type { BackendRequest } from "../kernels/solvers/solver.ts";
import { cancellation, type Connection } from "./connection.ts";
import type { Delivery } from "./stream.ts";
import type { Endpoint } from "./worker.ts";

let lastId = 0;

/** The page's handle on a run. It pulls one delivery at a time, and hands on none after `cancel`. */
export class RemoteRun {
  /** Resolves with the last delivery. Rejects on failure, and at once on `cancel`. */
  readonly finished: Promise<Delivery>;
  private readonly id = ++lastId;
  private cancelled = false;
  private paused: { gate: Promise<void>; open: () => void } | undefined;
  private abort: (reason: Error) => void = () => undefined;

  constructor(
    private readonly connection: Connection,
    scenario: Scenario,
    backend: BackendRequest,
    onDelivery: (delivery: Delivery) => void,
  ) {
    this.finished = new Promise((resolve, reject) => {
      this.abort = reject;
      this.pull(scenario, backend, onDelivery).then(resolve, reject);
    });
  }

  pause(): void {
    let open = (): void => undefined;
    const gate = new Promise<void>((resolve) => (open = resolve));
    this.paused ??= { gate, open };
  }

  resume(): void {
    this.paused?.open();
    this.paused = undefined;
  }

  cancel(): void {
    if (this.cancelled) return;
    this.cancelled = true;
    this.abort(cancellation());
    this.resume();
    // A worker that is already gone has nothing left to stop.
    this.ask((remote, id) => remote.stop(id)).catch(() => undefined);
  }

  /** Calls the worker about this run. */
  ask<Result>(use: (remote: Remote<Endpoint>, id: number) => Promise<Result>): Promise<Result> {
    return this.connection.call((remote) => use(remote, this.id));
  }

  private async pull(
    scenario: Scenario,
    backend: BackendRequest,
    onDelivery: (delivery: Delivery) => void,
  ): Promise<Delivery> {
    await this.ask((remote, id) => remote.start(id, scenario, backend));
    while (!this.cancelled) {
      const delivery = await this.ask((remote, id) => remote.next(id));
      await this.paused?.gate;
      if (this.cancelled) break;
      onDelivery(delivery);
      if (delivery.failure) throw new RunError(delivery.failure);
      if (delivery.done) return delivery;
    }
    throw cancellation();
  }
}
