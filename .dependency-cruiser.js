const forbid = (name, from, to) => ({ name, severity: "error", from: { path: from }, to });
const JUDGES = "(theory|analysis)";

// Imports point one way: app → workers, and app, cli → formats; then all of them → presentation → kernels.
export default {
  forbidden: [
    forbid("kernels-stand-alone", "^kernels/", { path: "^(app|cli|formats|library|presentation|workers)/" }),
    forbid("presentation-uses-kernels-alone", "^presentation/", {
      path: "^(app|cli|formats|library|workers)/",
    }),
    forbid("formats-stand-apart", "^formats/", { path: "^(app|cli|workers)/" }),
    forbid("workers-stand-apart", "^(library|workers)/", { path: "^(app|cli|formats)/" }),
    forbid("command-has-no-page", "^cli/", { path: "^(app|workers)/" }),
    forbid("page-has-no-command", "^app/", { path: "^cli/" }),
    forbid("node-in-the-command-alone", "^(app|formats|kernels|library|presentation|workers)/", {
      dependencyTypes: ["core"],
    }),
    // That the solvers agree with the theory is the result, so they must not know it. A new folder counts as a solver.
    forbid("solvers-ignore-the-theory", `^kernels/(?!${JUDGES}/)`, {
      path: `^(kernels/${JUDGES}/|#deferredTheory)`,
    }),
    forbid("measurements-ignore-the-theory", "^kernels/analysis/measurements/measure", {
      path: "^kernels/theory/",
    }),
    // The page's own layers, even for what is loaded on demand.
    forbid("state-has-no-view", "^app/(state|edits)/", {
      path: "^app/(chart|controls|export|figures|views)/",
    }),
    forbid("figures-only-read", "^app/(chart|figures)/", { path: "^app/(controls|export|views)/" }),
    forbid("controls-have-no-view", "^app/(controls|export)/", { path: "^app/views/" }),
    forbid("figures-and-controls-take-a-role", "^app/(controls|figures)/", { path: "^app/state/lab.ts" }),
    forbid("no-cycles", "", { circular: true }),
  ],
  options: { doNotFollow: "node_modules", tsPreCompilationDeps: true },
};
