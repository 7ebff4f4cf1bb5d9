// What the bundler offers, for the check of the kernels without its own types.
interface ImportMeta {
  glob<Value>(
    pattern: string,
    options: { eager: true; query: string; import: string },
  ): Record<string, Value>;
}
