/** The command that runs a script on wgpu, once .ci/deno.sh has installed it. */
export const DENO = [".cache/deno/node_modules/@deno/linux-x64-glibc/deno", "run", "-A", "--unstable-webgpu"];
