import { messageOf } from "../../kernels/errors.ts";
import { isCancellation } from "../../workers/connection.ts";
import type { Listener } from "../../workers/listener.ts";

/** A study that streams rows, tied to the input that it was started for. Starting another cancels it. */
export class Task<Row> {
  rows: Row[] = [];
  share = 0;
  busy = false;
  complete = false;
  error: string | null = null;
  /** Whatever the study had to say at its end. */
  remark = "";
  /** Settles when the study does. */
  finished: Promise<void> = Promise.resolve();
  private key: string | null = null;
  private controller = new AbortController();
  private scheduled = false;

  constructor(private readonly notify: () => void) {}

  get started(): boolean {
    return this.key !== null;
  }

  start(
    key: string,
    study: (listener: Listener<Row>, signal: AbortSignal) => Promise<string> | Promise<void>,
  ): void {
    this.reset();
    const { signal } = (this.controller = new AbortController());
    this.key = key;
    this.busy = true;
    const listener: Listener<Row> = (share, rows) => {
      if (signal.aborted) return;
      this.share = share;
      this.rows = rows.length > 0 ? [...this.rows, ...rows] : this.rows;
      this.notifySoon();
    };
    this.finished = (async (): Promise<void> => {
      try {
        const remark = await study(listener, signal);
        if (!signal.aborted) [this.remark, this.complete] = [remark ?? "", true];
      } catch (error) {
        if (!signal.aborted && !isCancellation(error)) this.error = messageOf(error);
      }
      if (!signal.aborted) this.busy = false;
      this.notifySoon();
    })();
    this.notifySoon();
  }

  /** Drops the results, unless they belong to `key`. */
  keepOnlyFor(key: string): void {
    if (this.key !== key) this.reset();
  }

  cancel(): void {
    this.controller.abort();
    this.busy = false;
    this.notifySoon();
  }

  private reset(): void {
    this.controller.abort();
    Object.assign(this, {
      rows: [],
      share: 0,
      busy: false,
      complete: false,
      error: null,
      remark: "",
      key: null,
    });
  }

  /** Rows may come a thousand a second; the page needs a few redraws. */
  private notifySoon(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    setTimeout(() => {
      this.scheduled = false;
      this.notify();
    }, 30);
  }
}

const MOST_KEPT = 16;

/** One study for each of the last few inputs, so that a return to one finds its results. */
export class Tasks<Row> {
  private readonly known = new Map<string, Task<Row>>();

  constructor(private readonly notify: () => void) {}

  for(key: string): Task<Row> {
    const task = this.known.get(key) ?? new Task<Row>(this.notify);
    this.known.delete(key);
    this.known.set(key, task);
    for (const [old, oldest] of [...this.known].slice(0, -MOST_KEPT)) {
      oldest.cancel();
      this.known.delete(old);
    }
    return task;
  }

  /** Drops every study that has not ended well, but those of `kept`. */
  dropUnfinished(...kept: string[]): void {
    for (const [key, task] of this.known) if (!kept.includes(key) && !task.complete) task.keepOnlyFor("");
  }
}
