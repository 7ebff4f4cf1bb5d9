// Vite lists the licences of what the page bundles, but not of what only its workers do.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const folders = new Set();

/** For the workers' builds. */
export const notePackages = {
  name: "note-packages",
  generateBundle(_, bundle) {
    for (const id of Object.values(bundle).flatMap(({ moduleIds = [] }) => moduleIds))
      folders.add(/^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0]);
  },
};

/** Adds the packages that `notePackages` has seen to Vite's list. */
export const workersLicences = {
  name: "workers-licences",
  writeBundle({ dir }) {
    const path = `${dir}/licences.txt`;
    let text = readFileSync(path, "utf8");
    for (const folder of [...folders].filter(Boolean).sort()) {
      const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
      const file = readdirSync(folder).find((own) => /^licen[cs]e/i.test(own));
      if (!text.includes(`## ${name} - `))
        text += `\n## ${name} - ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
    }
    writeFileSync(path, text);
  },
};
