// The bench's own parts.
import type { PartSimulation, Wiring } from "@noisewave/core";
import { blockDiagonal, hotKelvin, type Matrix, matrixOf, pick } from "@noisewave/rf";
import { amplitude, type Complex } from "./complex.js";
import { type Multiport, passive } from "./connect.js";
import { splitter } from "./couplers.js";
import type { Flaws } from "./flaws.js";
import { tabulatedEnrDb } from "./noise-source.js";
import { unpowered, withGain, withOpenSigma } from "./omissions.js";
import { type ScrewState, slideScrew } from "./slide-screw.js";

type Paths = { inputs: number; outputs: number };

/** The parts that a bench file chooses. */
export interface Hardware {
  /** Throws an `InputError` if the bench has no such amplifier. */
  amplifier(paths: Paths): (frequencyHz: readonly number[], ambientK: number) => Multiport;
  hybrid(side: "input" | "output", frequencyHz: readonly number[]): Matrix;
  /** Throws an `InputError` unless all of them are known at these frequencies. */
  mustCover(frequencyHz: readonly number[]): void;
}

/** All that the waves depend on. */
export interface Scene {
  wiring: Wiring;
  hardware: Hardware;
  /** Of the parts that plugins and instruments bring. They come before the bench's own. */
  models: ReadonlyMap<string, PartSimulation>;
  ambientK: number;
  /** The wave transmission of each link, in the wiring's order. */
  transmissions: readonly number[];
  /** Whether each link goes through the adapter. */
  adapters: readonly boolean[];
  /** The noise source's true ENR less its table's, or undefined while it is off. */
  enrErrorDb: number | undefined;
  tuner: readonly ScrewState[];
  flaws: Flaws;
  /** Whether the VNA's ports have only the match that error correction leaves. */
  corrected: boolean;
  /** Whether a part is without its accessory of that kind. */
  lacks(kind: string, part: string): boolean;
}

type Model = (scene: Scene, frequencyHz: readonly number[]) => Multiport;

/** Without DC blocks, the 50 Ω on its ports pull the amplifier off its operating point. */
const UNBLOCKED_GAIN_DB = -3;

export const AMPLIFIER_PARTS: Record<string, Paths> = {
  dut: { inputs: 2, outputs: 2 },
  twoPortDut: { inputs: 1, outputs: 1 },
  singleInputDut: { inputs: 1, outputs: 2 },
  singleOutputDut: { inputs: 2, outputs: 1 },
};

export const termination = (frequencyHz: readonly number[], match: (hertz: number) => Complex): Matrix =>
  matrixOf(frequencyHz.length, 1, 1, (p) => match(frequencyHz[p]));

const amplifier =
  (part: string, paths: Paths): Model =>
  ({ hardware, ambientK, lacks }, f) => {
    if (lacks("supply", part)) return unpowered(paths, f, ambientK);
    const working = hardware.amplifier(paths)(f, ambientK);
    return lacks("dc-block", part) ? withGain(working, paths.inputs, amplitude(UNBLOCKED_GAIN_DB)) : working;
  };

const hybrid =
  (side: "input" | "output"): Model =>
  ({ hardware, ambientK, lacks }, f) => {
    const s = hardware.hybrid(side, f);
    return passive(lacks("load", `${side}Coupler`) ? withOpenSigma(s, f) : s, ambientK);
  };

const tunerPath = (scene: Scene, path: number, frequencyHz: readonly number[]) =>
  slideScrew(scene.tuner[path], path, frequencyHz);

/** At the temperature T it sends T·(1 − |Γ|²). */
const noiseSource: Model = ({ enrErrorDb, ambientK, flaws }, f) => {
  const on = enrErrorDb !== undefined;
  const { s, c: emissivity } = passive(
    termination(f, (hertz) => flaws.noiseSourceMatch(on, hertz)),
    1,
  );
  const kelvin = (p: number) => (on ? hotKelvin(tabulatedEnrDb(f[p]) + enrErrorDb) : ambientK);
  return { s, c: matrixOf(f.length, 1, 1, (p) => [kelvin(p) * emissivity.data[2 * p], 0]) };
};

export const MODELS: Record<string, Model> = {
  ...Object.fromEntries(Object.entries(AMPLIFIER_PARTS).map(([name, paths]) => [name, amplifier(name, paths)])),
  inputCoupler: hybrid("input"),
  outputCoupler: hybrid("output"),
  splitter: (scene, f) => passive(splitter(f), scene.ambientK),
  singleTuner: (scene, f) => passive(tunerPath(scene, 0, f), scene.ambientK),
  tuner: (scene, f) =>
    passive(pick(blockDiagonal([tunerPath(scene, 0, f), tunerPath(scene, 1, f)]), [0, 2, 1, 3]), scene.ambientK),
  noiseSource,
};
