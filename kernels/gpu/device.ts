import { messageOf } from "../errors.ts";
import type { LawName } from "../model/scenario.ts";
import { shaderSource } from "./shader.ts";

/** The GPU cannot take this run, or has failed. The message says why, as a clause. */
export class GpuError extends Error {
  override readonly name = "GpuError";
}

/** A device with its compiled shaders. Adapters, compilation and device loss are handled here alone. */
export class Gpu {
  readonly layout: GPUBindGroupLayout;
  /** Why the device can no longer be used. */
  failure: string | null = null;
  private readonly modules = new Map<LawName, GPUShaderModule>();
  private readonly pipelines = new Map<string, Promise<GPUComputePipeline>>();

  constructor(
    readonly device: GPUDevice,
    readonly name: string,
    /** The adapter is a program on the CPU: right, but no measure of a GPU's speed. */
    readonly software: boolean,
  ) {
    const types: GPUBufferBindingType[] = [
      "uniform",
      "read-only-storage",
      ...Array<"storage">(7).fill("storage"),
    ];
    this.layout = device.createBindGroupLayout({
      entries: types.map((type, binding) => ({
        binding,
        visibility: GPUShaderStage.COMPUTE,
        buffer: { type },
      })),
    });
    void device.lost.then(() => (this.failure ??= "the GPU device was lost"));
    device.addEventListener(
      "uncapturederror",
      ({ error }) => (this.failure ??= `the GPU reported: ${error.message}`),
    );
  }

  pipeline(law: LawName, entryPoint: string): Promise<GPUComputePipeline> {
    const { device } = this;
    const module = this.modules.get(law) ?? device.createShaderModule({ code: shaderSource(law) });
    this.modules.set(law, module);
    const key = `${law} ${entryPoint}`;
    const pipeline =
      this.pipelines.get(key) ??
      device
        .createComputePipelineAsync({
          layout: device.createPipelineLayout({ bindGroupLayouts: [this.layout] }),
          compute: { module, entryPoint },
        })
        .catch((error: unknown) => {
          throw new GpuError(this.failure ?? `the shader did not compile: ${messageOf(error)}`);
        });
    this.pipelines.set(key, pipeline);
    return pipeline;
  }

  /** Waits for the queue, and copies out a mappable buffer. */
  async readBack(buffer: GPUBuffer): Promise<ArrayBuffer> {
    try {
      await buffer.mapAsync(GPUMapMode.READ);
    } catch {
      throw new GpuError((this.failure ??= "the GPU device was lost"));
    }
    const copy = buffer.getMappedRange().slice(0);
    buffer.unmap();
    if (this.failure) throw new GpuError(this.failure);
    return copy;
  }
}

async function connect(): Promise<Gpu> {
  if (typeof navigator === "undefined" || !navigator.gpu) throw new GpuError("WebGPU is not available here");
  try {
    const adapter = await navigator.gpu.requestAdapter({ powerPreference: "high-performance" });
    if (!adapter) throw new GpuError("this browser offers no GPU adapter");
    const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
    const name = description || `${vendor} ${architecture}`.trim() || "unnamed adapter";
    const software = isFallbackAdapter || /swiftshader|llvmpipe|lavapipe|basic render/i.test(name);
    return new Gpu(await adapter.requestDevice(), name, software);
  } catch (error) {
    throw error instanceof GpuError
      ? error
      : new GpuError(`the GPU could not be opened: ${messageOf(error)}`);
  }
}

let connection: Promise<Gpu> | undefined;

/** The shared device. After a loss it asks for a new adapter too, because the old one is spent. */
export async function openGpu(): Promise<Gpu> {
  const attempt = (connection ??= connect());
  const gpu = await attempt;
  if (!gpu.failure) return gpu;
  gpu.device.destroy();
  if (connection === attempt) connection = connect();
  return connection;
}
