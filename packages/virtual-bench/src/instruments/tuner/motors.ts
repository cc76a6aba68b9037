import { fromDb } from "@noisewave/rf";
import { type Fault, ofKind } from "../../faults.js";
import type { Lab } from "../lab.js";
import { FIRMWARES, type Firmware } from "./firmware.js";

const MOVE_SECONDS = 7;
const HOMING_SECONDS = 16;
/** Where a carriage truly is at power-on, while its counter says 0. */
const UNHOMED_STEPS = 900;

type Kind = "carriage" | "probe" | "highBandProbe";

interface Axis {
  path: number;
  kind: Kind;
  limit: number;
  /** What the controller believes. */
  counter: number;
  target: number;
  /** Where it is. */
  actual: number;
}

/** The axes of one controller. With one path they are carriage, probe and high-band probe; with two, carriage and probe twice. */
export class Motors {
  readonly axes: Axis[];
  homed = false;
  #finish: (() => void) | undefined;
  #moving = 0;
  #polled = false;
  /** A move whose end the client has not yet seen. */
  #unseen = false;
  #interfering = false;

  constructor(
    private readonly lab: Lab,
    private readonly firmware: Firmware,
    private readonly paths: readonly number[],
  ) {
    const kinds: Kind[] = paths.length === 1 ? ["carriage", "probe", "highBandProbe"] : ["carriage", "probe"];
    this.axes = paths.flatMap((path) =>
      kinds.map((kind) => {
        const actual = kind === "carriage" ? UNHOMED_STEPS : 0;
        return { path, kind, limit: FIRMWARES[firmware][kind], counter: 0, target: 0, actual };
      }),
    );
    for (const path of paths) this.#rest(path);
  }

  #rest(path: number): void {
    const sizes = FIRMWARES[this.firmware];
    const steps = (kind: Kind) => this.axes.find((axis) => axis.path === path && axis.kind === kind)?.actual ?? 0;
    this.lab.world.arrive(path, {
      carriageMetres: steps("carriage") * sizes.micrometres * 1e-6,
      depth: steps("probe") / sizes.probe,
      highBandDepth: steps("highBandProbe") / sizes.highBandProbe,
    });
  }

  #start(seconds: number, mask: number, arrived: () => void): void {
    [this.#moving, this.#polled, this.#unseen] = [mask, false, true];
    this.#finish = this.lab.clock.move(seconds, () => {
      this.#moving = 0;
      arrived();
    });
  }

  /** A new order waits for the last one. */
  #catchUp(): void {
    this.#finish?.();
    if (this.#unseen) this.lab.clock.settle();
    this.#unseen = false;
  }

  home(done: () => void): void {
    this.#catchUp();
    this.homed = false;
    this.#start(HOMING_SECONDS, 2 ** this.axes.length - 1, () => {
      for (const axis of this.axes) axis.counter = axis.target = axis.actual = 0;
      for (const path of this.paths) this.#rest(path);
      this.homed = true;
      done();
    });
  }

  /** `targets` maps axis numbers to steps. An axis that is sent past a limit stops there, and says nothing. */
  move(targets: ReadonlyMap<number, number>, faults: readonly Fault[], done: () => void): void {
    this.#catchUp();
    const { world } = this.lab;
    for (const [number, steps] of targets) {
      const axis = this.axes[number - 1];
      axis.target = Math.min(axis.limit, Math.max(0, steps));
    }
    const moving = this.axes.filter(({ target, counter }) => target !== counter);
    const stuck = ofKind(faults, "stuck-probe");
    const burst = ofKind(faults, "interference");
    if (burst || this.#interfering) world.interference = fromDb(burst?.size ?? 0);
    this.#interfering = burst !== undefined;
    const mask = moving.reduce((bits, axis) => bits | (1 << this.axes.indexOf(axis)), 0);
    this.#start(moving.length > 0 ? MOVE_SECONDS : 0, mask, () => {
      for (const axis of this.axes) {
        const { target, kind, path, limit } = axis;
        axis.counter = target;
        if (kind === "carriage") axis.actual = Math.min(limit, target + (this.homed ? 0 : UNHOMED_STEPS));
        else if (!stuck || kind !== "probe" || path !== 0) axis.actual = target;
      }
      for (const path of this.paths) if (moving.some((axis) => axis.path === path)) this.#rest(path);
      done();
    });
  }

  /** One bit for each moving axis. At speed 0 a move ends when it is asked about a second time. */
  status(): number {
    if (this.#polled && this.lab.clock.speed === 0) this.#finish?.();
    this.#polled = true;
    if (this.#moving === 0) this.#catchUp();
    return this.#moving;
  }
}
