import { appendFileSync, existsSync, readFileSync, renameSync, truncateSync, writeFileSync } from "node:fs";
import { InputError } from "../kernels/errors.ts";
import { withFile } from "./io.ts";

/** A sweep's CSV on disk. Rows are added as they finish, so an interrupted sweep loses only its runs in hand. */
export class SweepFile {
  private readonly rows = new Map<number, string>();

  /** Every row starts with its run's number and the sweep's `id`. A file with other rows is left alone. */
  constructor(
    private readonly path: string,
    private readonly header: string,
    id: string,
  ) {
    withFile(path, () => {
      const stored = existsSync(path) ? readFileSync(path, "utf8") : "";
      if (header.startsWith(stored)) return writeFileSync(path, header);
      const whole = stored.slice(0, stored.lastIndexOf("\n") + 1);
      const rows = whole.slice(header.length).match(/.*\n/g) ?? [];
      if (!whole.startsWith(header) || rows.some((row) => row.split(",", 2)[1] !== id)) {
        throw new InputError("--out", `${path} holds something other than this sweep; name another file`);
      }
      for (const row of rows) this.rows.set(parseInt(row), row);
      truncateSync(path, Buffer.byteLength(whole));
    });
  }

  has(index: number): boolean {
    return this.rows.has(index);
  }

  add(index: number, row: string): void {
    this.rows.set(index, row);
    withFile(this.path, () => appendFileSync(this.path, row));
  }

  /** Puts the rows in order, in one step that an interruption cannot half take. */
  finish(): void {
    const sorted = [...this.rows].sort(([a], [b]) => a - b).map(([, row]) => row);
    const temporary = `${this.path}.${process.pid}.tmp`;
    withFile(this.path, () => {
      writeFileSync(temporary, this.header + sorted.join(""));
      renameSync(temporary, this.path);
    });
  }
}
