// Front tracking that would hold the page up for more than a frame goes to a worker, which every lab on the page shares.

import { cached } from "../../kernels/cache.ts";
import { breathe } from "../../kernels/slices.ts";
import { type Elsewhere, trackElsewhere } from "../../kernels/theory/tracking/column.ts";
import { Connection } from "../../workers/connection.ts";
import type { Analysis } from "./analysis.ts";
import { Answer } from "./answer.ts";

const PATIENCE_MS = 10;
/** The worker is kept this long after an answer, for the next move of a slider. */
const IDLE_MS = 5000;

const connection = new Connection();
const listeners = new Set<() => void>();
/** Each answer makes this a new object. */
let generation = {};
let wanted: Parameters<Elsewhere["ask"]> | undefined;
let working: Promise<void> | undefined;
let idle: ReturnType<typeof setTimeout> | undefined;

/** Only the newest question waits. Whatever else is still on show is asked again when the labs redraw. */
async function answer(): Promise<void> {
  while (wanted) {
    const [request, onAnswer] = wanted;
    const packed = await connection.call((remote) => remote.track(request)).catch(() => undefined);
    if (wanted?.[0] === request) wanted = undefined;
    onAnswer(packed);
    await breathe();
    generation = {};
    for (const notify of [...listeners].filter((each) => listeners.delete(each))) notify();
  }
  Answer.awaited.delete(working as Promise<void>);
  working = undefined;
  idle = setTimeout(() => connection.close(), IDLE_MS);
}

trackElsewhere({
  patienceMs: PATIENCE_MS,
  ask(...question) {
    wanted = question;
    clearTimeout(idle);
    Answer.awaited.add((working ??= answer()));
  },
});

const renewed = cached((analysis: Analysis) => cached<object, Analysis>(() => ({ ...analysis })));

/** The analysis as a new object after each answer, so that no figure of the time before is kept. `notify` hears of the next. */
export function withTracking(analysis: Analysis, notify: () => void): Analysis {
  listeners.add(notify);
  return renewed(analysis)(generation);
}

/** Calls `use` until nothing that it asks of a worker is outstanding. */
export async function whenAnswered<Result>(use: () => Result): Promise<Result> {
  for (;;) {
    const result = use();
    if (Answer.awaited.size === 0) return result;
    await Promise.all(Answer.awaited);
  }
}
