// What a stream loads when it is first asked for the GPU.
export { runOnGpu } from "../kernels/simulation/startOnGpu.ts";
export { openGpu } from "../kernels/solvers/gpu/device.ts";
