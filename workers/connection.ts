import { releaseProxy, wrap, type Remote } from "comlink";
import { RunError } from "../kernels/errors.ts";
import type { Endpoint } from "./worker.ts";
// The single file, which must start over file://, gets this inlined by scripts/portable.js.
import LabWorker from "./worker.ts?worker";

export class WorkerDied extends RunError {
  constructor() {
    super("The worker stopped unexpectedly. Run again; if it recurs, use fewer cells.");
  }
}

export function cancellation(): DOMException {
  return new DOMException("The run was cancelled, or replaced by a newer one.", "AbortError");
}

export function isCancellation(error: unknown): boolean {
  return error instanceof Error && error.name === "AbortError";
}

const BEAT_MS = 500;
/** Counted in beats, not seconds, so that a throttled tab or a sleeping laptop is not taken for a death. */
const SILENT_BEATS = 8;

/**
 * A worker that starts on first use, and again after it dies. Comlink would wait for ever on a dead one,
 * and a killed worker sends no event, so pending calls are watched by a heartbeat.
 */
export class Connection {
  private live: { worker: Worker; remote: Remote<Endpoint> } | undefined;
  private readonly pending = new Set<(reason: Error) => void>();
  private heartbeat: ReturnType<typeof setInterval> | undefined;
  private silence = 0;

  call<Result>(use: (remote: Remote<Endpoint>) => Promise<Result>): Promise<Result> {
    const { remote } = (this.live ??= this.spawn());
    return new Promise((resolve, reject) => {
      this.pending.add(reject);
      use(remote)
        // Comlink keeps an error's name and message, but not its class.
        .then(resolve, (error: Error) =>
          reject(error.name === "RunError" ? new RunError(error.message) : error),
        )
        .finally(() => {
          this.pending.delete(reject);
          this.silence = 0;
        });
    });
  }

  /** Ends the worker and rejects its pending calls. The next call starts a new one. */
  close(reason: Error = cancellation()): void {
    clearInterval(this.heartbeat);
    this.live?.remote[releaseProxy]();
    this.live?.worker.terminate();
    this.live = undefined;
    for (const reject of this.pending) reject(reason);
    this.pending.clear();
  }

  private spawn(): NonNullable<Connection["live"]> {
    const worker = new LabWorker();
    const remote = wrap<Endpoint>(worker);
    worker.addEventListener("error", () => this.live?.worker === worker && this.close(new WorkerDied()));
    // An answer to a ping, or a pulse from within a long step.
    worker.addEventListener("message", () => (this.silence = 0));
    this.silence = 0;
    this.heartbeat = setInterval(() => {
      if (this.pending.size === 0) return;
      if (++this.silence > SILENT_BEATS) this.close(new WorkerDied());
      else void remote.ping();
    }, BEAT_MS);
    return { worker, remote };
  }
}

/** Runs `use` on a worker of its own, which ends when it does or when `signal` aborts. */
export async function withWorker<Result>(
  signal: AbortSignal,
  use: (connection: Connection) => Promise<Result>,
): Promise<Result> {
  signal.throwIfAborted();
  const connection = new Connection();
  const close = (): void => connection.close();
  signal.addEventListener("abort", close);
  try {
    return await use(connection);
  } finally {
    signal.removeEventListener("abort", close);
    close();
  }
}

/** For work that can take every core. */
export const workersToUse = (): number => Math.min(navigator.hardwareConcurrency, 16);
