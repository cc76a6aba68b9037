import {
  DEFAULT_ACCURACY,
  PARTS,
  type Part,
  type PartDefinition,
  type PartSimulation,
  splitTerminal,
  type Terminal,
  type Wiring,
} from "@noisewave/core";
import { checkWiring, type Hardware, solve, type Waves } from "./circuit.js";
import { simulatePart } from "./plugin-parts.js";
import { Draws, type Random } from "./random.js";
import { HOME, type ScrewState } from "./slide-screw.js";
import { Systematics } from "./systematics.js";

/** A wave that leaves a VNA port for as long as the source stays on. */
export interface Tone {
  port: number;
  hertz: number;
  watts: number;
}

const CACHED_SOLUTIONS = 4;
const linkName = (link: Wiring["links"][number]) => [...link].sort().join(" ");

/** The truth behind the instruments: what is wired, what is switched on, and the waves that follow. */
export class World {
  readonly draws: Draws;
  readonly errors: Systematics;
  /** As a thermometer reads it. */
  roomK: number;
  wiring: Wiring = { parts: {}, links: [] };
  noiseSourceOn = false;
  /** The VNA says here what it emits between sweeps. */
  tones: () => Tone[] = () => [];
  /** Multiplies noise readings until the tuner next moves. */
  interference = 1;
  /** The simulated supply says here whether its output is on. It powers an amplifier whose supply has a `role`. */
  supplyOn: () => boolean = () => false;

  readonly #known = new Map<string, Part>(Object.entries(PARTS));
  readonly #models = new Map<string, PartSimulation>();
  #wiringName = "";
  #connectors = new Map<string, number>();
  readonly #tuner: ScrewState[] = [HOME, HOME];
  readonly #positions = ["", ""];
  readonly #solutions = new Map<string, Waves>();

  constructor(
    readonly hardware: Hardware,
    options: { seed: number; ambientK: number; errors: boolean },
  ) {
    this.draws = new Draws(options.seed);
    this.errors = new Systematics(this.draws, options.errors);
    this.roomK = options.ambientK;
  }

  /** As it truly is. */
  get ambientK(): number {
    return this.roomK + this.errors.ambientK;
  }

  /** Adds a plugin's part. */
  know({ name, simulate, ...part }: PartDefinition): void {
    this.#known.set(name, part);
    if (simulate) this.simulate(name, simulate);
  }

  /** Gives a part its behaviour, in place of any that it had. */
  simulate(name: string, model: PartSimulation): void {
    this.#models.set(name, model);
    this.changed();
  }

  /** Call it when a part's model has begun to give something else. */
  changed(): void {
    this.#solutions.clear();
  }

  /** Throws an `InputError` unless the bench can be wired so, and the plugins' parts work at these frequencies. */
  check(wiring: Wiring, frequencyHz: readonly number[] = []): void {
    checkWiring(wiring, this.hardware, this.#models);
    for (const [name, { ports }] of Object.entries(wiring.parts)) {
      const simulate = this.#models.get(name);
      if (!simulate || frequencyHz.length === 0) continue;
      simulatePart({ name, ports: ports.length, simulate }, frequencyHz, this.ambientK);
    }
  }

  /** Throws unless a detector can be there, so that a misspelt terminal is not taken for an open one. */
  mustListenAt(terminal: Terminal): void {
    const { part: name, port } = splitTerminal(terminal);
    const part = this.wiring.parts[name] ?? this.#known.get(name);
    if (part?.kind === "instrument" && part.ports[port - 1]) return;
    throw new RangeError(`${terminal} is not a port of a part of the kind "instrument"`);
  }

  setRoom(kelvin: number): void {
    this.roomK = kelvin;
    this.#solutions.clear();
  }

  /** Links that stay keep their transmission error. Returns whether any link changed. */
  rewire(wiring: Wiring): boolean {
    this.check(wiring);
    const names = wiring.links.map(linkName);
    const before = this.#wiringName;
    this.#wiringName = names.toSorted().join(",");
    this.#connectors = new Map(
      names.map((name) => [name, this.#connectors.get(name) ?? this.errors.connector(name, this.#wiringName)]),
    );
    this.wiring = wiring;
    this.#solutions.clear();
    return before !== this.#wiringName;
  }

  /** The terminal at the other end of a link. */
  partner(terminal: Terminal): Terminal | undefined {
    return this.wiring.links.find((link) => link.includes(terminal))?.find((end) => end !== terminal);
  }

  /** One path of the tuner comes to rest, each time a little differently. */
  arrive(path: number, position: Omit<ScrewState, "error">): void {
    this.#positions[path] = `${position.carriageMetres} ${position.depth} ${position.highBandDepth}`;
    const random = this.draws.fresh("arrival", path, this.#positions[path], this.#wiringName);
    const size = DEFAULT_ACCURACY.tunerRepeatability;
    this.#tuner[path] = { ...position, error: [size * random.gaussian(), size * random.gaussian()] };
    this.#solutions.clear();
  }

  waves(frequencyHz: readonly number[]): Waves {
    const key = `${this.noiseSourceOn} ${frequencyHz}`;
    let waves = this.#solutions.get(key);
    if (waves) return waves;
    const scene = {
      wiring: this.wiring,
      hardware: this.hardware,
      models: this.#models,
      ambientK: this.ambientK,
      transmissions: [...this.#connectors.values()],
      enrErrorDb: this.noiseSourceOn ? this.errors.enrDb : undefined,
      tuner: this.#tuner,
    };
    waves = solve(scene, frequencyHz);
    if (this.#solutions.size >= CACHED_SOLUTIONS) this.#solutions.clear();
    this.#solutions.set(key, waves);
    return waves;
  }

  /** The draws of one reading. A resumed run gets other draws than the readings that it already has. */
  jitter(...settings: (string | number)[]): Random {
    const { wiring } = this;
    const tuner = wiring.parts.tuner || wiring.parts.singleTuner ? this.#positions : [];
    return this.draws.fresh("jitter", this.#wiringName, ...tuner, `${this.noiseSourceOn}`, ...settings);
  }
}
