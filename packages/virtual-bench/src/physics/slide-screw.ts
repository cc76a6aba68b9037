import { type Matrix, Z0 } from "@noisewave/rf";
import { type Complex, line, plus, power, scaled, times } from "./complex.js";
import { reciprocal } from "./couplers.js";

/** Where the mechanics of one path truly are. */
export interface ScrewState {
  /** From home, away from the device. */
  carriageMetres: number;
  /** From 0, withdrawn, to 1, at the limit. */
  depth: number;
  highBandDepth: number;
  /** This arrival's error of the device side's reflection. */
  error: Complex;
}

export const HOME: ScrewState = { carriageMetres: 0, depth: 0, highBandDepth: 0, error: [0, 0] };

const LIGHT = 299_792_458;
const LINE_METRES = 0.26;
const DB_PER_METRE = 0.5;
const CONNECTOR_DB = 0.09;
const FULL_FARADS = 5e-12;

/** Capacitance grows ever faster as the gap closes. */
const closing = (depth: number) => Math.expm1(3 * depth) / Math.expm1(3);

/**
 * A shunt capacitance on a lossy air line, with port 1 towards the load and port 2 towards the device. A susceptance
 * b = ω·C·Z0 reflects −jb/(2 + jb) and passes 2/(2 + jb). Path 1 has 1 % more capacitance than path 0, and 0.1 mm more line.
 */
export function slideScrew(state: ScrewState, path: number, frequencyHz: readonly number[]): Matrix {
  const farads = FULL_FARADS * (1 + 0.01 * path) * (closing(state.depth) + 0.2 * closing(state.highBandDepth));
  const toDevice = 0.035 + 1e-4 * path + state.carriageMetres;
  return reciprocal(frequencyHz, (hertz) => {
    const b = 2 * Math.PI * hertz * farads * Z0;
    const passed = scaled([2, -b], 2 / power([2, b]));
    const reflected: Complex = [passed[0] - 1, passed[1]];
    const [load, device] = [LINE_METRES - toDevice, toDevice].map((metres) =>
      line(-CONNECTOR_DB - DB_PER_METRE * metres, metres / LIGHT, hertz),
    );
    return [
      [times(reflected, times(load, load)), times(passed, times(load, device))],
      [plus(times(reflected, times(device, device)), state.error)],
    ];
  });
}
