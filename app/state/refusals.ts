/** Why a control did not do what it was asked. */
export interface Refusal {
  message: string;
  /** What was typed. It stays in its field, and other edits go on without it. */
  typed?: string;
  /** The scenario has changed since, so `typed` is to be tried again: it may be valid now, or have another fault. */
  stale?: boolean;
  /** A slider went as far as it could, so nothing is wrong. */
  stopped?: boolean;
}

/** The refusals that still stand, by control, after an edit of these paths at `control` was accepted. */
export function refusalsAfter(
  refusals: Map<string, Refusal>,
  control: string,
  paths: string[],
): Map<string, Refusal> {
  const overtaken = (id: string): boolean =>
    [control, ...paths].some((path) => `${id}.`.startsWith(`${path}.`));
  return new Map(
    [...refusals]
      .filter(([id, { typed }]) => typed !== undefined && !overtaken(id))
      .map(([id, refusal]) => [id, { ...refusal, stale: true }]),
  );
}
