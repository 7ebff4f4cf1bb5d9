import { messageOf } from "../../errors.ts";
import { findAdapter, GpuError, NoGpu } from "./adapter.ts";
import { shaderSource, type Features } from "./shader.ts";

/** A device with its compiled shaders. Adapters, compilation and device loss are handled here alone. */
export class Gpu {
  readonly layout: GPUBindGroupLayout;
  /** Why the device can no longer be used. */
  failure: string | null = null;
  private readonly modules = new Map<string, GPUShaderModule>();
  private readonly pipelines = new Map<string, Promise<GPUComputePipeline>>();

  constructor(
    readonly device: GPUDevice,
    readonly name: string,
    readonly software: boolean,
  ) {
    const types: GPUBufferBindingType[] = [
      "uniform",
      "read-only-storage",
      ...Array<"storage">(6).fill("storage"),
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
      ({ error }) =>
        (this.failure ??=
          error instanceof GPUOutOfMemoryError
            ? "the GPU is out of memory"
            : `the GPU reported: ${error.message}`),
    );
  }

  /** An entry point of the shader for a run's features. */
  pipeline(features: Features, entryPoint: string): Promise<GPUComputePipeline> {
    const { device } = this;
    const name = JSON.stringify(features);
    const module = this.modules.get(name) ?? device.createShaderModule({ code: shaderSource(features) });
    this.modules.set(name, module);

    const key = name + entryPoint;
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
  try {
    const { adapter, name, software } = await findAdapter();
    // Only a plane of over a million cells goes beyond the default limits, and only in the size of its buffers.
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
    const requiredLimits = { maxBufferSize, maxStorageBufferBindingSize };
    return new Gpu(await adapter.requestDevice({ requiredLimits }), name, software);
  } catch (error) {
    throw error instanceof GpuError ? error : new NoGpu(`the GPU could not be opened: ${messageOf(error)}`);
  }
}

let connection: Promise<Gpu> | undefined;

/** A failure is forgotten: an adapter that is missing while a driver restarts may be back at the next try. */
function reconnect(): Promise<Gpu> {
  const attempt = connect();
  attempt.catch(() => connection === attempt && (connection = undefined));
  return attempt;
}

/** The shared device. After a loss it asks for a new adapter too, because the old one is spent. */
export async function openGpu(): Promise<Gpu> {
  const attempt = (connection ??= reconnect());
  const gpu = await attempt;
  if (!gpu.failure) return gpu;
  gpu.device.destroy();
  if (connection === attempt) connection = undefined;
  return (connection ??= reconnect());
}
