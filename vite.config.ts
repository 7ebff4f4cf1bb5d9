import { defineConfig, type Plugin } from "vite";
import { notePackages, workersLicences } from "./scripts/licences.js";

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

/** The schemas' descriptions are for editors, which get them from the JSON Schema. The page does without. */
const withoutDescriptions: Plugin = {
  name: "without-descriptions",
  apply: "build",
  enforce: "pre",
  transform(code, id) {
    if (!/kernels\/scenario\/(schema|rockSchema)\.ts$/.test(id)) return null;
    return code.replace(/(["'])[A-Z][^\n]*?\.\1(?=,?\s*\))/g, '""');
  },
};

/** uPlot's own build can leave out dates, bars, steps and splines, but its package has them all. The charts use none. */
const UNUSED_BY_CHARTS =
  /^\t?(\(paths\.(stepped|bars|spline) |uPlot\.(join|fmtDate|tzDate) |const (\[ timeIncrs|_(tzDate|fmtDate|time\w+) += \(|_time\w+ += time)).*$/gm;
/** Nor do they use its legend, its title, its facets or its focus. With each switch fixed, the minifier drops the code. */
const UNUSED_SWITCHES = /\bisTime\b(?! =)|\blegend\.(show|live)\b(?! =)|\bmode == 2|focus\.prox >= 0/g;
const UNUSED_STYLES = /[^{}]*\.u-(legend|series|inline|title)\b[^{}]*\{[^}]*\}/g;
const leanPlots: Plugin = {
  name: "lean-plots",
  apply: "build",
  enforce: "pre",
  transform: (code, id) =>
    id.endsWith("uPlot.esm.js")
      ? code.replace(UNUSED_BY_CHARTS, "").replace(UNUSED_SWITCHES, "false")
      : id.includes("uPlot.min.css")
        ? code.replace(UNUSED_STYLES, "")
        : null,
};

/** A worker shows no control, and so needs no title, label or line of help for a law or a curve. */
const withoutHelp: Plugin = {
  name: "without-help",
  apply: "build",
  enforce: "pre",
  transform: (code, id) =>
    id.includes("/kernels/physics/") ? code.replace(/\b(help|title|label): ".*?"/g, '$1: ""') : null,
};

/** A worker gets only scenarios that the page has read, and so has no misspelt name to correct. */
const withoutSpelling: Plugin = {
  name: "without-spelling",
  apply: "build",
  enforce: "pre",
  load: (id) =>
    id.includes("/fastest-levenshtein/")
      ? "export const closest = (word) => word, distance = () => Infinity;"
      : null,
};

/** A minifier leaves templates as they are written, and the page's need no indentation. */
const withoutIndentation: Plugin = {
  name: "without-indentation",
  apply: "build",
  enforce: "pre",
  transform: (code, id) =>
    /\/app\/.*\.ts$/.test(id) && !id.includes("node_modules") ? code.replace(/^ +/gm, "") : null,
};

/** Vite wraps each `import()` in a helper that preloads its styles and scripts. The page preloads none. */
const withoutPreloading: Plugin = {
  name: "without-preloading",
  apply: "build",
  enforce: "pre",
  load: (id) => (id === "\0vite/preload-helper.js" ? "export const __vitePreload = (load) => load();" : null),
};

// The page, for `npm run dev` and as the site. scripts/build.js derives the other builds from this.
export default defineConfig({
  // Relative, so that the site works under any path.
  base: "./",
  plugins: [
    workersLicences,
    fflateForLinks,
    withoutDescriptions,
    withoutIndentation,
    leanPlots,
    withoutPreloading,
  ],
  build: {
    outDir: "dist/site",
    assetsDir: "",
    modulePreload: false,
    license: { fileName: "licences.txt" },
    // Engines fold a `const` into compiled code, and the CPU kernel is full of them.
    rolldownOptions: { output: { topLevelVar: false } },
  },
  worker: {
    format: "es",
    plugins: () => [withoutHelp, withoutSpelling, withoutPreloading, notePackages],
    rolldownOptions: { output: { topLevelVar: false } },
  },
});
