/** What a build needs for its worker to be inside its one script. */
export const PORTABLE = {
  resolve: { alias: [{ find: /\?worker$/, replacement: "?worker&inline" }] },
  worker: { format: "iife", rolldownOptions: { output: { codeSplitting: false } } },
};
