/** The newest answer to a question that a worker must be asked. One question is out at a time. */
export class Answer<Value> {
  /** Every question that is out. */
  static readonly awaited = new Set<Promise<void>>();
  private held: { key: unknown[]; value: Value | undefined } | undefined;
  private asking = false;

  constructor(private readonly notify: () => void) {}

  /**
   * The answer for `key`, asking if need be. Until it comes, the last answer stands in if its key
   * starts with the same `stable` entries; otherwise there is none.
   */
  get(key: unknown[], ask: () => Promise<Value>, stable = key.length): Value | undefined {
    const shared = this.held ? key.findIndex((entry, i) => entry !== this.held?.key[i]) : 0;
    if (shared >= 0 && !this.asking) {
      this.asking = true;
      // A question fails when its run has been replaced or has failed, and the run reports that itself.
      const question: Promise<void> = ask()
        .catch(() => undefined)
        .then((value) => {
          this.held = { key, value };
          this.asking = false;
          Answer.awaited.delete(question);
          this.notify();
        });
      Answer.awaited.add(question);
    }
    return shared < 0 || shared >= stable ? this.held?.value : undefined;
  }
}
