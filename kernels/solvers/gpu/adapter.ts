/** The GPU cannot take this run, or has failed. The message says why, as a clause. */
export class GpuError extends Error {
  override readonly name = "GpuError";
}

/** There is no device to be had at all. */
export class NoGpu extends GpuError {}

export const ONLY_SOFTWARE = "the only GPU adapter is a software one";

/** `software` means a program on the CPU: right, but no measure of a GPU's speed. */
export async function findAdapter(): Promise<{ adapter: GPUAdapter; name: string; software: boolean }> {
  if (typeof navigator === "undefined" || !navigator.gpu) throw new NoGpu("WebGPU is not available here");
  const adapter = await navigator.gpu.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) throw new NoGpu("WebGPU offers no GPU adapter here");
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const name = description || `${vendor} ${architecture}`.trim() || "unnamed adapter";
  return {
    adapter,
    name,
    software: isFallbackAdapter || /swiftshader|llvmpipe|lavapipe|basic render/i.test(name),
  };
}
