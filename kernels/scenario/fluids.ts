// A soil's two fluids at 20 °C, as a scenario writes them.

export const WATER = { density: "998.2 kg/m3", viscosity: "1.002 cP" };
export const AIR = { density: "1.2 kg/m3", viscosity: "0.0181 cP" };
