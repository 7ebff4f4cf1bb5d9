const WIDTH = 30;

/** A bar on a terminal's standard error. In a pipe or a log it writes nothing. */
export class ProgressBar {
  private drawn = "";

  constructor(private readonly label: string) {}

  readonly update = (share: number): void => {
    const filled = Math.round(WIDTH * share);
    this.draw(`${this.label} ${"█".repeat(filled)}${"░".repeat(WIDTH - filled)} ${Math.floor(100 * share)}%`);
  };

  clear(): void {
    this.draw("");
  }

  private draw(text: string): void {
    if (!process.stderr.isTTY || text === this.drawn) return;
    process.stderr.write(`\r\x1b[K${text}`);
    this.drawn = text;
  }
}
