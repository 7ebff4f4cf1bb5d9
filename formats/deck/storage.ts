import { bisect } from "../../kernels/numbers.ts";

// The fluids of CO2STORE and H2STORE, for which a deck has no tables. Pressures are in bar, temperatures in °C,
// densities in kg/m³ and viscosities in cP. Nothing dissolves.

export interface Properties {
  density: number;
  viscosity: number;
}

const ZERO_CELSIUS = 273.15;

/** Redlich and Kwong's equation, with the constants of Spycher, Pruess and Ennis-King (2003). Within a few percent. */
function densityOfCo2(pressure: number, T: number): number {
  const [R, b] = [83.1447, 27.8];
  const a = (7.54e7 - 4.13e4 * T) / Math.sqrt(T);
  const pressureAt = (V: number): number => (R * T) / (V - b) - a / (V * (V + b));
  const gibbs = (V: number): number => pressure * V - R * T * Math.log(V - b) - (a / b) * Math.log(1 + b / V);
  // Below the critical point there is a liquid root and a gas root, and the stable one has the less free energy.
  const volumes = Array.from({ length: 2000 }, (_, n) => b * (1 + 1e-3 * 1.01 ** n));
  const roots = volumes
    .slice(1)
    .flatMap((V, n) =>
      pressureAt(volumes[n]) > pressure && pressureAt(V) <= pressure
        ? bisect(volumes[n], V, (at) => pressureAt(at) <= pressure)
        : [],
    );
  return 44_010 / roots.sort((first, second) => gibbs(first) - gibbs(second))[0];
}

/** The viscosity is that of Fenghour, Wakeham and Vesovic (1998). */
export function co2At(pressure: number, celsius: number): Properties {
  const T = celsius + ZERO_CELSIUS;
  const density = densityOfCo2(pressure, T);
  const reduced = T / 251.196;
  const collisions = [0.235156, -0.491266, 5.211155e-2, 5.347906e-2, -1.537102e-2].reduce(
    (sum, coefficient, n) => sum + coefficient * Math.log(reduced) ** n,
    0,
  );
  const excess =
    0.4071119e-2 * density +
    0.7198037e-4 * density ** 2 +
    (0.2411697e-16 * density ** 6) / reduced ** 3 +
    (0.2971072e-22 - 0.1627888e-22 / reduced) * density ** 8;
  return { density, viscosity: 1e-3 * ((1.00697 * Math.sqrt(T)) / Math.exp(collisions) + excess) };
}

/** Abel and Noble's equation, and the viscosity of the dilute gas. */
export function hydrogenAt(pressure: number, celsius: number): Properties {
  const T = celsius + ZERO_CELSIUS;
  return {
    density: 1 / ((4124.2 * T) / (1e5 * pressure) + 7.691e-3),
    viscosity: 8.8e-3 * (T / 293.15) ** 0.68,
  };
}

/** Batzle and Wang (1992). `molality` is in mol of NaCl for each kg of water. */
export function brineAt(pressure: number, T: number, molality: number): Properties {
  const [P, S] = [pressure / 10, 1 - 1 / (1 + 0.05844 * molality)];
  const heat = -80 * T - 3.3 * T ** 2 + 0.00175 * T ** 3;
  const squeeze = P * (489 - 2 * T + 0.016 * T ** 2 - 1.3e-5 * T ** 3 - 0.333 * P - 0.002 * T * P);
  const salt =
    0.668 + 0.44 * S + 1e-6 * (300 * P - 2400 * P * S + T * (80 + 3 * T - 3300 * S - 13 * P + 47 * P * S));
  const thinning = Math.exp(-(0.42 * (S ** 0.8 - 0.17) ** 2 + 0.045) * T ** 0.8);
  return {
    density: 1000 * (1 + 1e-6 * (heat + squeeze) + S * salt),
    viscosity: 0.1 + 0.333 * S + (1.65 + 91.9 * S ** 3) * thinning,
  };
}
