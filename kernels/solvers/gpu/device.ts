import { recent } from "../../cache.ts";
import { messageOf } from "../../errors.ts";
import { findAdapter, GpuError, NoGpu } from "./adapter.ts";
import { type Features, shaderSource } from "./shader.ts";

const BINDINGS = { column: 8, plane: 9 };

/** A device with its compiled shaders. Adapters, compilation and device loss are handled here alone. */
export class Gpu {
  /** Why the device can no longer be used. */
  failure: string | null = null;
  private readonly layouts = recent<GPUBindGroupLayout>(Infinity);
  private readonly modules = recent<Promise<GPUShaderModule>>(Infinity);
  private readonly pipelines = recent<Promise<GPUComputePipeline>>(Infinity);

  constructor(
    readonly device: GPUDevice,
    readonly name: string,
    readonly software: boolean,
  ) {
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

  /** A kernel binds its mesh, its rocks' tables, and then buffers that it writes. */
  layoutOf(bindings: number): GPUBindGroupLayout {
    const types: GPUBufferBindingType[] = ["uniform", "read-only-storage"];
    const entries = Array.from({ length: bindings }, (_, binding) => ({
      binding,
      visibility: GPUShaderStage.COMPUTE,
      buffer: { type: types[binding] ?? "storage" },
    }));
    return this.layouts(bindings, () => this.device.createBindGroupLayout({ entries }));
  }

  /** An entry point of one of the kernel's files, for a run's features. */
  pipeline(features: Features, file: string, entryPoint: string): Promise<GPUComputePipeline> {
    const { device } = this;
    const name = JSON.stringify([features, file]);
    const layout = device.createPipelineLayout({
      bindGroupLayouts: [this.layoutOf(BINDINGS[features.kernel])],
    });
    return this.pipelines(name + entryPoint, async () => {
      try {
        const module = await this.modules(name, async () =>
          device.createShaderModule({ code: await shaderSource(features, file) }),
        );
        return await device.createComputePipelineAsync({ layout, compute: { module, entryPoint } });
      } catch (error) {
        throw new GpuError(this.failure ?? `the shader did not compile: ${messageOf(error)}`);
      }
    });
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
    // Only a long memory on a large plane, or a very narrow one, goes beyond the default limits.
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
