import { defineConfig, type Plugin } from "vite";

/** A module is never split between chunks. With a copy of their own, links keep zip files off the first screen. */
const fflateForLinks: Plugin = {
  name: "fflate-for-links",
  apply: "build",
  enforce: "pre",
  async resolveId(id, importer) {
    if (id !== "fflate" || !importer?.endsWith("formats/link.ts")) return null;
    return `${(await this.resolve(id, importer))?.id}?links`;
  },
};

// The page, for `npm run dev` and as the site. scripts/build.js derives the other builds from this.
export default defineConfig({
  // Relative, so that the site works under any path.
  base: "./",
  plugins: [fflateForLinks],
  build: {
    outDir: "dist/site",
    assetsDir: "",
    modulePreload: false,
    license: { fileName: "licences.txt" },
    // Engines fold a `const` into compiled code, and the CPU kernel is full of them.
    rolldownOptions: { output: { topLevelVar: false } },
  },
  worker: { format: "es", rolldownOptions: { output: { topLevelVar: false } } },
});
