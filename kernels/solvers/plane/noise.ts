/** A number from −1 to 1 for each point of a lattice, by MurmurHash3's finaliser. */
function hashed(seed: number, i: number, j: number): number {
  let bits = 0;
  for (const part of [seed, i, j]) {
    bits = (bits + part + 0x9e3779b9) | 0;
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    bits ^= bits >>> 16;
  }
  return bits / 2 ** 31;
}

/** Smooth bumps of this length, within ±1. They do not depend on the mesh, so a finer one has the same start. */
export function bumps(seed: number, length: number): (x: number, y: number) => number {
  const eased = (share: number): number => share * share * (3 - 2 * share);
  return (x, y) => {
    const [i, j] = [Math.floor(x / length), Math.floor(y / length)];
    const [down, across] = [eased(x / length - i), eased(y / length - j)];
    const along = (row: number): number =>
      (1 - across) * hashed(seed, row, j) + across * hashed(seed, row, j + 1);
    return down > 0 ? (1 - down) * along(i) + down * along(i + 1) : along(i);
  };
}
