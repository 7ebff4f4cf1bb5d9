import { defineConfig } from "vite";

// The page, for `npm run dev` and as the site. scripts/build.js derives the other builds from this.
export default defineConfig({
  // Relative, so that the site works under any path.
  base: "./",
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
