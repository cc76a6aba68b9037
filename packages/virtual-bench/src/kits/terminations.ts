import type { PartSimulation } from "@noisewave/core";
import { matrixOf, Z0 } from "@noisewave/rf";
import { type Complex, conjugate, line, plus, polar, power, scaled, times } from "../physics/complex.js";
import type { Random } from "../physics/random.js";

const LIGHT = 299_792_458;
const FRINGING_FARADS = 50e-15;
/** From a standard's connector to its open or short. */
const OFFSET_METRES = 0.008;
const CONNECTOR_DB = 0.02;
/** At 1 GHz. It grows as √f. */
const CABLE_DB_PER_METRE = 0.8;
const SWITCH = { db: 0.08, metres: 0.03, metresPerPosition: 5e-4, reflection: 0.015 };

/** Of each of the real and imaginary parts of the reflection that a contact adds, each time that it is made. */
export const REPEATABILITY = { byHand: 5e-4, switched: 3e-4 };

export type Termination = "load" | "open" | "short" | "lineOpen" | "lineShort" | "mismatch";

/** What is on a switch's positions 1 to 6. */
export const SWITCHED: readonly Termination[] = ["load", "open", "short", "lineOpen", "lineShort", "mismatch"];

/** λ/8 in the middle of the sweep, which turns a reflection by 90°. With no sweep, λ/8 at 300 MHz. */
export function eighthWaveMetres(frequencyHz: readonly number[]): number {
  const middleHz = frequencyHz.length > 0 ? (frequencyHz[0] + frequencyHz[frequencyHz.length - 1]) / 2 : 300e6;
  return LIGHT / middleHz / 8;
}

/** Γ·t², through a matched line of the transmission t. */
function behindLine(reflection: Complex, metres: number, fixedDb: number, hertz: number): Complex {
  const lossDb = fixedDb + CABLE_DB_PER_METRE * metres * Math.sqrt(hertz / 1e9);
  const through = line(-lossDb, metres / LIGHT, hertz);
  return times(reflection, times(through, through));
}

/** (Γ + ε)/(1 + ε*·Γ), through a lossless junction that reflects ε. What was passive stays so. */
export function behindJunction(reflection: Complex, junction: Complex): Complex {
  const denominator = plus([1, 0], times(conjugate(junction), reflection));
  return scaled(times(plus(reflection, junction), conjugate(denominator)), 1 / power(denominator));
}

export const contactError = (size: number, random: Random): Complex => [
  size * random.gaussian(),
  size * random.gaussian(),
];

/** A capacitance C reflects exp(−2j·atan(ω·C·Z0)). */
const openEnd = (hertz: number): Complex => polar(1, -2 * Math.atan(2 * Math.PI * hertz * FRINGING_FARADS * Z0));

/** `path` is 0 or 1. Path 1's line is 1 % longer. */
export function termination(kind: Termination, path: number, lineMetres: number, hertz: number): Complex {
  const ends: Record<Termination, Complex> = {
    load: polar(0.01, 1 + path),
    open: openEnd(hertz),
    lineOpen: openEnd(hertz),
    short: [-1, 0],
    lineShort: [-1, 0],
    // 150 Ω
    mismatch: [0.5, 0],
  };
  const standard = behindLine(ends[kind], OFFSET_METRES, CONNECTOR_DB, hertz);
  if (kind !== "lineOpen" && kind !== "lineShort") return standard;
  return behindLine(standard, lineMetres * (1 + 0.01 * path), 2 * CONNECTOR_DB, hertz);
}

/** At a switch's common port. In position 0 no contact is made, and the port is open. */
export function switched(position: number, path: number, lineMetres: number, hertz: number): Complex {
  if (position === 0) return behindLine(openEnd(hertz), SWITCH.metres / 2, SWITCH.db / 2, hertz);
  const far = termination(SWITCHED[position - 1], path, lineMetres, hertz);
  const inside = behindLine(far, SWITCH.metres + SWITCH.metresPerPosition * position, SWITCH.db, hertz);
  return behindJunction(inside, polar(SWITCH.reflection, position + 2 * path));
}

/** A passive part with this reflection. */
export const onePort =
  (reflection: (hertz: number) => Complex): PartSimulation =>
  ({ frequencyHz }) => ({ s: matrixOf(frequencyHz.length, 1, 1, (point) => reflection(frequencyHz[point])) });
