// What a plugin adds to a simulated bench.
import type { Matrix } from "@noisewave/rf";
import type { JsonObject } from "./json.js";
import type { Part, Terminal } from "./wiring.js";

export interface PartModel {
  /** Single-ended, 50 Ω, with one point a frequency. */
  s: Matrix;
  /** ⟨c·cᴴ⟩ in kelvin, with every port on a noiseless matched load. Left out, the part is passive at the room's temperature. */
  noiseK?: Matrix;
}

export type PartSimulation = (context: { frequencyHz: readonly number[]; ambientK: number }) => PartModel;

/** A part that wirings name, as `NAME.1`. */
export interface PartDefinition extends Part {
  name: string;
  /** Its behaviour on a simulated bench. A part of the kind `load` or `instrument` needs none: it is a matched load. */
  simulate?: PartSimulation;
}

/** What a simulated instrument sees of the bench, as it is wired at that moment. */
export interface SimulatedWorld {
  /** The room's true temperature. */
  ambientK(): number;
  /** The noise that arrives at a port of a part of the kind `instrument`, such as `radiometer.1`, in kelvin. */
  noiseK(terminal: Terminal, frequencyHz: readonly number[]): Float64Array;
  /** The tones that arrive there. */
  tones(terminal: Terminal): { frequencyHz: number; watts: number }[];
  /** A standard normal draw, from the bench's seed. */
  normal(): number;
  /** Moves the bench's clock on. */
  spend(seconds: number): Promise<void>;
}

export type SimulatedReply = string | number | undefined;

/** A SCPI instrument. The bench adds the common commands, the error queue and the servers. */
export interface SimulatedInstrument {
  /** The reply to `*IDN?`. */
  identity: string;
  /** By header, as in `FREQuency` and `READ?`. Each gets the parameters as text. One that throws queues an error. */
  commands: Readonly<Record<string, (parameters: readonly string[]) => SimulatedReply | Promise<SimulatedReply>>>;
  /** The parts whose behaviour follows the instrument's state, such as a step attenuator, by name. */
  parts?: Readonly<Record<string, PartSimulation>>;
}

/** The simulated twin of a plugin's instrument. */
export interface Simulator {
  /** The role that it is bound to. */
  name: string;
  /** Its entry in a bench file, without the `address`. */
  binding: { driver: string } & JsonObject;
  start(world: SimulatedWorld): SimulatedInstrument;
}
