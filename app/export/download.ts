import { fingerprint } from "../../formats/link.ts";
import type { Lab } from "../state/lab.ts";

export function download(name: string, parts: BlobPart[], type: string): void {
  const href = URL.createObjectURL(new Blob(parts, { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const slug = (text: string): string =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-")
    .slice(0, 40)
    .replace(/^-|-$/g, "");

/** Every file exported from one scenario starts with the same name and fingerprint. */
export function fileName({ analysis: { model } }: Lab, what: string, ending: string): string {
  return `${[slug(model.scenario.name ?? "") || "scenario", fingerprint(model.scenario), slug(what)].filter(Boolean).join("-")}.${ending}`;
}
