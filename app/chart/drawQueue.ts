// Charts draw in animation frames, in the order in which they asked. Several updates within a frame then cost one
// drawing, and those that do not fit into a frame wait for the next, so that no task is long.

const BUDGET_MS = 12;

const waiting = new Set<() => void>();

const requestFrame = (): number => requestAnimationFrame(() => void drawSome());

async function drawSome(): Promise<void> {
  const deadline = performance.now() + BUDGET_MS;
  try {
    for (const draw of waiting) {
      waiting.delete(draw);
      draw();
      // uPlot paints in a microtask.
      await Promise.resolve();
      if (performance.now() > deadline) return;
    }
  } finally {
    if (waiting.size > 0) requestFrame();
  }
}

export function drawSoon(draw: () => void): void {
  if (waiting.size === 0) requestFrame();
  waiting.add(draw);
}
