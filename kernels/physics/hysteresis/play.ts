import { defineLaw } from "./law.ts";

/** Play-type hysteresis, τ S_t = (p_i − p)⁺ − (p − p_d)⁺: scanning curves are vertical. Mitra and van Duijn, eqs. (1.5) and (5.1). */
export const play = defineLaw({
  name: "play",
  title: "Play-type",
  help: "Between the two curves, a cell rests.",
  parameters: {},
  freezes: true,
  scanningCurve: (_, start) => (S) => (S > start.S ? -Infinity : S < start.S ? Infinity : start.p),
  memory: 0,
  respond(_, tangents, response) {
    response.pWet = response.pScan = tangents.imbibition;
    response.pDry = tangents.drainage;
    response.wetSlope = tangents.imbibitionSlope;
    response.drySlope = tangents.drainageSlope;
    response.scanningCapacity = 0;
  },
});
