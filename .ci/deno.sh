#!/bin/sh
# Installs Deno and Mesa's software Vulkan driver, apart from the project's own packages.
set -eu
[ -x .cache/deno/node_modules/@deno/linux-x64-glibc/deno ] ||
  npm install --prefix .cache/deno --no-save --no-audit --no-fund @deno/linux-x64-glibc@2.9.6
ls /usr/share/vulkan/icd.d/lvp_icd*.json >/dev/null 2>&1 ||
  { apt-get update -q && apt-get install -qy mesa-vulkan-drivers libvulkan1; }
