import {
  type Accessory,
  DEFAULT_ACCURACY,
  PARTS,
  type Part,
  type PartDefinition,
  type PartSimulation,
  splitTerminal,
  type Terminal,
  type Wiring,
} from "@noisewave/core";
import type { PlantedFlaws } from "../flaw-options.js";
import { checkWiring } from "./check-wiring.js";
import { solve } from "./circuit.js";
import { Flaws } from "./flaws.js";
import type { Hardware } from "./models.js";
import { likeConnectors, missingFrom } from "./omissions.js";
import { simulatePart } from "./plugin-parts.js";
import { Draws, type Random } from "./random.js";
import { HOME, type ScrewState } from "./slide-screw.js";
import { Systematics } from "./systematics.js";
import type { Waves } from "./waves.js";

/** A wave that leaves a VNA port for as long as the source stays on. */
export interface Tone {
  port: number;
  hertz: number;
  watts: number;
  /** The source's broadband noise, which only a power sensor takes in whole. */
  noiseW?: number;
}

const CACHED_SOLUTIONS = 4;
const linkName = (link: Wiring["links"][number]) => [...link].sort().join(" ");

/** The truth behind the instruments: what is wired, what is switched on, and the waves that follow. */
export class World {
  readonly draws: Draws;
  readonly errors: Systematics;
  readonly flaws: Flaws;
  /** The bench's clock says here how long it has run. */
  seconds: () => number = () => 0;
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
  readonly #states = new Map<string, string>();
  #missing: readonly Accessory[] = [];
  #adapters: readonly boolean[] = [];
  #wiringName = "";
  #connectors = new Map<string, number>();
  readonly #tuner: ScrewState[] = [HOME, HOME];
  readonly #positions = ["", ""];
  readonly #solutions = new Map<string, Waves>();

  constructor(
    readonly hardware: Hardware,
    options: { seed: number; ambientK: number; errors: "none" | "typical" | "realistic"; flaws?: PlantedFlaws },
  ) {
    this.draws = new Draws(options.seed);
    this.errors = new Systematics(this.draws, options.errors !== "none");
    this.flaws = new Flaws(this.draws, options.errors === "realistic", options.flaws ?? {});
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

  get partNames(): string[] {
    return [...this.#known.keys()];
  }

  /** Gives a part its behaviour, in place of any that it had. */
  simulate(name: string, model: PartSimulation): void {
    this.#models.set(name, model);
    this.changed();
  }

  /** Call it when a part's model has begun to give something else. Readings draw anew for each `state` of a wired part. */
  changed(part?: string, state?: string | number): void {
    if (part !== undefined) this.#states.set(part, `${part} ${state}`);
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
    this.#missing = missingFrom(wiring, this.flaws.planted);
    this.#adapters = this.flaws.hasAdapter ? likeConnectors(wiring) : [];
    this.#solutions.clear();
    return before !== this.#wiringName;
  }

  /** Whether a part is without an accessory that it needs. A supply that the run controls counts only while it is on. */
  lacks(kind: string, part: string): boolean {
    const matches = (accessory: Accessory) => accessory.kind === kind && accessory.part === part;
    if (this.#missing.some(matches)) return true;
    return kind === "supply" && this.wiring.accessories?.find(matches)?.role !== undefined && !this.supplyOn();
  }

  /** Whether a preamplifier is in front of that port's receiver: as a noise receiver, or because it was left in. */
  preamplified(port: number): boolean {
    const receiver = `receiver${port}`;
    if (Object.hasOwn(this.wiring.parts, receiver)) return !this.lacks("preamplifier", receiver);
    return port > 2 && this.lacks("bypass", "vna");
  }

  /** A receiver's gain now, over its gain when the bench started, as a power ratio. */
  drift(receiver: string): number {
    return this.flaws.drift(receiver, this.seconds());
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

  /** With `corrected`, as the VNA's error correction sees them: its ports are nearly matched. */
  waves(frequencyHz: readonly number[], corrected = false): Waves {
    const key = `${this.noiseSourceOn} ${this.supplyOn()} ${corrected && this.flaws.mismatchesVna} ${frequencyHz}`;
    let waves = this.#solutions.get(key);
    if (waves) return waves;
    const scene = {
      wiring: this.wiring,
      hardware: this.hardware,
      models: this.#models,
      ambientK: this.ambientK,
      transmissions: [...this.#connectors.values()],
      enrErrorDb: this.noiseSourceOn ? this.errors.enrDb : undefined,
      tuner: [...this.#tuner],
      flaws: this.flaws,
      corrected,
      adapters: this.#adapters,
      lacks: (kind: string, part: string) => this.lacks(kind, part),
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
    const states = [...this.#states].filter(([part]) => wiring.parts[part]).map(([, state]) => state);
    return this.draws.fresh(
      "jitter",
      this.#wiringName,
      ...tuner,
      ...states.sort(),
      `${this.noiseSourceOn}`,
      ...settings,
    );
  }
}
