import { deferredTheory } from "#deferredTheory";

// Code that the first screen does without. Each layer of the page defers its own, so that none imports one above it.
// It all comes at once, when a lab first needs any of it.

export interface Host {
  /** Works out all that is on show afresh. */
  refresh(): void;
  tell(notice: string): void;
}

interface Deferred<Module> {
  readonly loaded: Module | undefined;
  /** The module, if it is here. If not, the host is refreshed when it comes. */
  for(host: Host): Module | undefined;
}

const fetchers: (() => Promise<unknown>)[] = [() => deferredTheory.load()];
const waiting = new Set<Host>();
/** By fetcher. After a failure it is empty, so that the failure is told once and not at every redraw. */
let modules: unknown[] | undefined;
let loading: Promise<void> | undefined;

async function load(): Promise<void> {
  modules = await Promise.all(fetchers.map((fetch) => fetch())).catch(() => []);
  for (const host of waiting) {
    if (modules.length > 0) host.refresh();
    else host.tell("Part of the lab could not be loaded. Check the connection, and reload the page.");
  }
  waiting.clear();
}

/** Settles once all deferred code is here, or has failed to come. */
export function loadDeferred(host: Host): Promise<void> {
  if (!modules) waiting.add(host);
  return (loading ??= load());
}

/** To be called at the top level of a module of the first screen. */
export function defer<Module>(fetch: () => Promise<Module>): Deferred<Module> {
  const index = fetchers.push(fetch) - 1;
  return {
    get loaded() {
      return modules?.[index] as Module | undefined;
    },
    for(host) {
      void loadDeferred(host);
      return this.loaded;
    },
  };
}
