import { playwright } from "@vitest/browser-playwright";
import { defineConfig } from "vitest/config";
import { launchOptions } from "./scripts/browser.js";

// No test is timed. The time-outs only end a hang, and leave room for a slow software adapter.
const patient = { testTimeout: 240_000, hookTimeout: 120_000 };

// The quick project needs no build and no browser, and leaves out the long runs.
const SLOW = "test/kernels/**/*.slow.test.ts";

/** What `npm test` leaves to `npm run test:long`: the long seeded sets, and the longest tours of the GPU and the page. */
const LONG = [
  "test/kernels/accuracy/{check,relaxation}.slow.test.ts",
  "test/kernels/adaptive/{columns,random}.slow.test.ts",
  "test/kernels/{flow,plane}/runs.slow.test.ts",
  "test/kernels/theory/{observed,relaxation}.slow.test.ts",
  "test/kernels/calibration.slow.test.ts",
  "test/cli/{calibrate,examples}.test.ts",
  "test/browser/{flow,plane}.test.ts",
  "test/app/{checking,edits,keeping,manual,measure,plane,research,sharing,state,stage,truth,views}.test.ts",
];

/** A project's files under the script that is running; `npx vitest` has them all. `folders` picks its own from `LONG`. */
function filesOf(include: string[], folders: RegExp): { include: string[]; exclude?: string[] } {
  if (process.env.npm_lifecycle_event === "test") return { include, exclude: LONG };
  if (process.env.npm_lifecycle_event === "test:long")
    return { include: LONG.filter((glob) => folders.test(glob)) };
  return { include };
}

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      {
        test: {
          ...patient,
          name: "quick",
          include: ["test/{kernels,formats,edits}/**/*.test.ts"],
          exclude: [SLOW],
          isolate: false,
        },
      },
      {
        test: {
          ...patient,
          name: "node",
          ...filesOf(["test/cli/**/*.test.ts", SLOW], /^test.(cli|kernels)/),
          execArgv: ["--import", "./scripts/nativeKernels.js"],
          server: { deps: { external: [/(?<!test)\/kernels\//] } },
        },
      },
      {
        // Found late, a dependency would reload the page in the middle of a test.
        optimizeDeps: {
          include: ["comlink", "fast-check", "fastest-levenshtein", "valibot", "wesl", "wgsl_reflect"],
        },
        test: {
          ...patient,
          name: "browser",
          ...filesOf(["test/browser/**/*.test.ts"], /^test.browser/),
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            provider: playwright({ launchOptions: await launchOptions() }),
            instances: [{ browser: "chromium" }],
          },
        },
      },
      {
        test: {
          ...patient,
          name: "page",
          ...filesOf(["test/app/**/*.test.ts"], /^test.app/),
          fileParallelism: false,
          sequence: { groupOrder: 2 },
          expect: { poll: { timeout: 60_000 } },
        },
      },
    ],
  },
});
