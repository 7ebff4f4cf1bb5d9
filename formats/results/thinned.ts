import type { Model } from "../../kernels/model/model.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { showCount } from "../../kernels/text.ts";

/**
 * The times of a file that are compared, as they come: all after the start, while they fit. Past that it keeps
 * every second, then every fourth, and so on, but the last always, and the scenario's own while there is room.
 */
export class Thinned<Item extends { t: number }> {
  private kept: { item: Item; index: number }[] = [];
  private count = 0;
  private stride = 1;
  private room: number = LIMITS.times;

  constructor(private readonly model: Model) {}

  /** Makes room for profiles of this many cells. */
  fit(cells: number): void {
    this.room = Math.max(Math.min(this.room, Math.floor(LIMITS.comparedValues / cells)), 1);
  }

  add(item: Item): void {
    if (!(item.t > 0)) return;
    // A run that was restarted writes some times again.
    this.kept = [...this.kept.filter((earlier) => earlier.item.t < item.t), { item, index: ++this.count }];
    const { times } = this.model.scenario;
    const spares = times.length < this.room / 2;
    for (;;) {
      this.kept = this.kept.filter(
        ({ item: own, index }) =>
          own === item || index % this.stride === 0 || (spares && times.includes(own.t)),
      );
      if (this.kept.length <= this.room) return;
      this.stride *= 2;
    }
  }

  all(): Item[] {
    return this.kept.map(({ item }) => item);
  }

  notes(): string[] {
    return this.stride > 1
      ? [
          `Of its ${showCount(this.count)} times, ${this.kept.length} were kept, evenly spread and with the last.`,
        ]
      : [];
  }
}
