type Module = typeof import("./index.ts");

/** The theory that the page's first screen does without. package.json gives this to browsers as #deferredTheory. */
export const deferredTheory = {
  loaded: undefined as Module | undefined,
  async load(): Promise<void> {
    deferredTheory.loaded ??= await import("./index.ts");
  },
};
