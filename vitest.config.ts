import { playwright } from "@vitest/browser-playwright";
import { defineConfig } from "vitest/config";
import { launchOptions } from "./scripts/browser.js";

// No test is timed. The time-outs only end a hang, and leave room for a slow software adapter.
const patient = { testTimeout: 240_000, hookTimeout: 120_000 };

// The quick project needs no build and no browser, and leaves out the long runs.
const SLOW = "test/kernels/**/*.slow.test.ts";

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
          include: ["test/cli/**/*.test.ts", SLOW],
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
          include: ["test/browser/**/*.test.ts"],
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
          include: ["test/app/**/*.test.ts"],
          fileParallelism: false,
          sequence: { groupOrder: 2 },
          expect: { poll: { timeout: 60_000 } },
        },
      },
    ],
  },
});
