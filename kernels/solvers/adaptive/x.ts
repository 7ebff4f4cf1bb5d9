export const X: any = JSON.parse((globalThis as any).process?.env.X ?? "{}");
export const stat = (k: string): void => {
  const s = ((globalThis as any).stat ??= {});
  s[k] = (s[k] ?? 0) + 1;
};
