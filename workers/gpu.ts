// What a stream loads when it is first asked for the GPU.
export { runOnGpu } from "../kernels/gpu/choose.ts";
export { openGpu } from "../kernels/gpu/device.ts";
