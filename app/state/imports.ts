import { MOST_DEPTHS } from "../../formats/session.ts";
import { cached } from "../../kernels/cache.ts";
import { InputError } from "../../kernels/errors.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { isSoil } from "../../presentation/terms.ts";
import { reimported, type Merged } from "../edits/merge.ts";
import { pinsAfter } from "../edits/pins.ts";
import { inUnitsOf } from "../edits/units.ts";
import type { Answers, DataImport, Origin } from "./dataImport.ts";
import { keepLot, type Dropped } from "./lots.ts";
import type { Opener, Scene } from "./roles.ts";

export type Importer = Opener &
  Pick<Scene, "notify"> & { readonly ownsPage: boolean; readonly notice: string | null };

/** The readers and the fit are loaded only when there are data: no view has need of them. */
async function importOf(from: Pick<Origin, "lots" | "texture">): Promise<DataImport> {
  return new (await import("./dataImport.ts")).DataImport(from);
}

/** These answers fit the same data in another way, and say nothing of a field that the user has set. */
const REFITS = ["entrappedAir", "crossing", "columns", "bulkDensity"];

/** The data that the scenario was made from. The session names them, so they follow back, forward and a reload. */
class Imports {
  /** Settles once `current` has been read. */
  ready: Promise<unknown> = Promise.resolve();
  private held: { origin: string; data: DataImport | null } = { origin: "", data: null };

  constructor(private readonly lab: Importer) {}

  get current(): DataImport | null {
    const { data: origin } = this.lab.session;
    if (origin && JSON.stringify(origin) !== this.held.origin) this.ready = this.reopen(origin);
    return origin ? this.held.data : null;
  }

  async openFiles(items: Dropped[]): Promise<void> {
    const { lab } = this;
    lab.set({ view: "data" });
    const { key, remark } = await keepLot(items, lab.ownsPage);
    await (this.current ?? this.ready);
    await this.answer((await this.current?.followedBy(key)) ?? (await importOf({ lots: [key] })), {});
    lab.tell(lab.notice ?? remark);
  }

  /** Another soil takes the place of a typical one, or of any soil under a flow, and the rest stays. */
  async openTexture(texture: string): Promise<void> {
    const { scenario, session } = this.lab;
    const earlier = session.data?.texture ? this.current : null;
    const given = await importOf({ lots: [], texture });
    given.base =
      earlier?.base ?? (isSoil(scenario) && scenario.flow ? { ...scenario, flow: undefined } : null);
    return this.answer(given, { ratio: earlier?.answers.ratio });
  }

  /** Reads `given` with these answers changed, and runs it with the user's edits so far. */
  async answer(given: DataImport, changes: Answers): Promise<void> {
    const { lab } = this;
    const held = (this.held = { ...this.held, data: given });
    const fresh = await given.answer(changes);
    if (this.held !== held) return;
    const { base } = given;
    try {
      if (fresh) {
        given.base = fresh;
        held.origin = JSON.stringify(given.origin);
        return this.run(
          given,
          base,
          fresh,
          Object.keys(changes).some((key) => REFITS.includes(key)),
        );
      }
    } catch (error) {
      given.base = base;
      given.refuse(error);
    }
    // Like a refused edit, a refused answer stays out of the address. A question that is still open does not.
    const origin = base && lab.session.data ? lab.session.data : { ...given.origin, pending: true };
    held.origin = JSON.stringify(origin);
    lab.set({ data: origin });
  }

  private run(
    { origin: data, result }: DataImport,
    base: Scenario | null,
    fresh: Scenario,
    refit: boolean,
  ): void {
    const { lab } = this;
    const depths = result?.depths?.length ? result.depths.slice(0, MOST_DEPTHS) : undefined;
    if (!base) return lab.open({ scenario: fresh, data, depths, pins: undefined, overlay: undefined });
    const { scenario: edited, session } = lab;
    const open = ({ scenario, overruled }: Merged): void => {
      const pins = session.pins?.map((pin) => inUnitsOf(scenario, pin, ["length", "time"]));
      lab.open({ scenario, data, depths: session.depths, pins: pins && pinsAfter(pins, edited, scenario) });
      if (overruled.length > 0)
        lab.tell(`Your edit of ${overruled.join(", ")} gave way to this. Back returns to it.`);
    };
    try {
      open(reimported(base, edited, fresh, refit));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      open({ scenario: fresh, overruled: [] });
      lab.tell(`Your edits do not suit this (${error.message}), and were left out. Back returns to them.`);
    }
  }

  private async reopen(origin: Origin): Promise<void> {
    const held = (this.held = { origin: JSON.stringify(origin), data: null as DataImport | null });
    const data = await importOf(origin);
    const scenario = await data.answer(origin.answers);
    data.base = origin.pending ? null : scenario;
    held.data = data;
    this.lab.notify();
  }
}

export const importsOf = cached((lab: Importer) => new Imports(lab));
