import type { Remote } from "comlink";
import type { ComparisonRow } from "../../kernels/analysis/comparison.ts";
import type { Distances, Profile } from "../../kernels/analysis/distance.ts";
import type { FrontComparison } from "../../kernels/analysis/frontComparison.ts";
import type { MeasuredFlux } from "../../kernels/theory/theory.ts";
import type { Reduced } from "../../presentation/pixels/reduce.ts";
import type { Frame } from "../../workers/frame.ts";
import type { PathPoint } from "../../workers/runEndpoint.ts";
import type { Endpoint } from "../../workers/worker.ts";
import { Answer } from "./answer.ts";
import type { Attempt } from "./runner.ts";

/** Questions about the frame on show that need the full mesh, which stays in the worker. */
export class Inspector {
  private readonly answers = new Map<string, Answer<unknown>>();

  constructor(
    private readonly current: () => [Attempt | null, Frame | null],
    /** The flux with which the limit on show was made, if one was measured. */
    private readonly measured: () => MeasuredFlux | null,
    private readonly notify: () => void,
  ) {}

  /** Only ever for this very frame: an older one would be drawn at the wrong time. */
  detail(range: [number, number]): Reduced | undefined {
    return this.ask("detail", range.join(), true, (remote, id, t) => remote.detail(id, t, range));
  }

  path(x: number): PathPoint[] | undefined {
    return this.ask("path", x, false, (remote, id) => remote.path(id, x));
  }

  comparison(): ComparisonRow[] | undefined {
    return this.ask("comparison", this.measured(), false, (remote, id, t) =>
      remote.comparison(id, t, this.measured()),
    );
  }

  fronts(): FrontComparison[] | undefined {
    return this.ask("fronts", this.measured(), false, (remote, id, t) =>
      remote.fronts(id, t, this.measured()),
    );
  }

  distanceFrom(profile: Profile): number | null | undefined {
    return this.ask("distance", profile, true, (remote, id, t) => remote.distanceFrom(id, t, profile));
  }

  /** From the limit on show. Where that is measured, the worker must be asked, and only of the frame on show. */
  distances(frame: Frame): Distances {
    const measured = this.measured();
    if (!measured) return frame.distances;
    const asked =
      frame === this.current()[1] &&
      this.ask("distances", measured, false, (remote, id, t) => remote.distances(id, t, measured));
    return asked || { ...frame.distances, limit: null, layerAt: null };
  }

  private ask<Value>(
    name: string,
    subject: unknown,
    exact: boolean,
    use: (remote: Remote<Endpoint>, id: number, t: number) => Promise<Value>,
  ): Value | undefined {
    const [attempt, frame] = this.current();
    const run = attempt?.remote;
    if (!run || !frame?.kept || attempt.status === "cancelled") return undefined;
    const answer = (this.answers.get(name) ?? new Answer(this.notify)) as Answer<Value>;
    this.answers.set(name, answer);
    return answer.get(
      [run, subject, frame],
      () => run.ask((remote, id) => use(remote, id, frame.t)),
      exact ? 3 : 2,
    );
  }
}
