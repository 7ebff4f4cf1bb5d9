// Long work that can pause. One step of a large plane takes seconds, so it is written as a generator.

/** Work that may pause at each `yield`. */
export type Sliced<Result = void> = Generator<void, Result, void>;

/** How long work goes on before its caller may show progress or stop it. */
export const SLICE_MS = 50;

/** Called between slices. It may wait, or throw to stop the work. */
export type Between = () => void | Promise<void>;

/** Lets the event loop turn, so that a worker hears its messages. */
export const breathe = (): Promise<void> => new Promise((resume) => setTimeout(resume));

/** Work that does not pause calls `beat` as it goes. A worker passes that on, so that it is not taken for dead. */
export const pulse = { beat: (): void => undefined };

/** Goes on with some work until it ends or the deadline passes. */
export function until<Result>(deadline: number, work: Sliced<Result>): IteratorResult<void, Result> {
  for (;;) {
    const state = work.next();
    pulse.beat();
    if (state.done || performance.now() > deadline) return state;
  }
}

export const atOnce = <Result>(work: Sliced<Result>): Result => until(Infinity, work).value as Result;

export async function inSlices<Result>(work: Sliced<Result>, between?: Between): Promise<Result> {
  for (;;) {
    const state = until(performance.now() + SLICE_MS, work);
    if (state.done) return state.value;
    await between?.();
  }
}

/** A few milliseconds' work. */
const CELLS_BETWEEN_YIELDS = 20_000;

/** Visits the rows `from` ≤ row < `to`, which have this many cells each. */
export function* byRows(from: number, to: number, columns: number, visit: (row: number) => void): Sliced {
  const stride = Math.ceil(CELLS_BETWEEN_YIELDS / columns);
  for (let row = from; row < to; row++) {
    visit(row);
    if ((row - from + 1) % stride === 0) yield;
  }
}
