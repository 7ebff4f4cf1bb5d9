import { messageOf } from "../../kernels/errors.ts";
import type { Lab } from "./lab.ts";
import type { Opener } from "./roles.ts";

/** Runs something that the user asked for, and tells them if it fails. What they were told before no longer holds. */
export function tryTo(lab: Pick<Lab, "tell">, what: string, action: () => void | Promise<void>): void {
  void (async (): Promise<void> => {
    try {
      lab.tell(null);
      await action();
    } catch (error) {
      lab.tell(`Could not ${what}. ${messageOf(error)}`);
    }
  })();
}

/** Reads S against x, to lay over the run or to start it from. */
export async function openProfile(lab: Opener, file: File, use: "overlay" | "initial"): Promise<void> {
  await (await import("./profiles.ts")).useProfile(lab, file, use);
}

/** Opens whatever the user has chosen or dropped. */
export function openFiles(lab: Lab, name: string, items: (File | FileSystemEntry)[]): void {
  tryTo(lab, `open ${name}`, async () => (await import("./files.ts")).openDropped(lab, items));
}
