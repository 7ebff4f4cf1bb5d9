import { tracking } from "#tracking";

interface Host {
  /** Works out all that is on show afresh. */
  refresh(): void;
  tell(notice: string): void;
}

/** Code that the first screen does without. It is fetched when a lab first needs it. */
class Deferred<Module> {
  loaded: Module | undefined;
  private readonly waiting = new Set<Host>();
  /** A failure is told once, and not at every redraw. */
  private failed = false;
  private loading: Promise<void> | undefined;

  constructor(private readonly fetch: () => Promise<Module>) {}

  /** The module, if it is here. If not, the lab is refreshed when it comes. */
  for(lab: Host): Module | undefined {
    if (this.loaded || this.failed) return this.loaded;
    if (this.waiting.size === 0) this.loading = this.load();
    this.waiting.add(lab);
    return undefined;
  }

  /** Settles once the module is here, or has failed to come. */
  async ready(lab: Host): Promise<void> {
    this.for(lab);
    await this.loading;
  }

  private async load(): Promise<void> {
    try {
      this.loaded = await this.fetch();
    } catch {
      this.failed = true;
    }
    for (const lab of this.waiting) {
      if (this.failed)
        lab.tell("Part of the lab could not be loaded. Check the connection, and reload the page.");
      else lab.refresh();
    }
    this.waiting.clear();
  }
}

export const LATER = new Deferred(
  async () => (await Promise.all([import("./later.ts"), tracking.load()]))[0],
);
