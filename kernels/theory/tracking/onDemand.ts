type Tracking = typeof import("./index.ts");

/** Front tracking, which the page's first screen does without. package.json gives this to browsers as #tracking. */
export const tracking = {
  loaded: undefined as Tracking | undefined,
  async load(): Promise<void> {
    tracking.loaded ??= await import("./index.ts");
  },
};
