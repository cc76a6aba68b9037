import { fromDb } from "@noisewave/rf";
import { z } from "zod";
import { power } from "../physics/complex.js";
import { ScpiError } from "../scpi/errors.js";
import { type Lab, serialNumber } from "./lab.js";

const OFFSET_W = 3e-6;
/** Of a reading that takes one second. */
const NOISE_W = 2e-9;
const QUIET_W = 1e-7;
const ZEROING_SECONDS = 4;
const RESPONSE_DB_PER_HZ = -0.08e-9;

/** A thermal power sensor, whether it is reached over the LAN or through the VNA. */
export class SensorHead {
  readonly serial: string;

  constructor(private readonly lab: Lab) {
    this.serial = serialNumber(lab, "900002");
  }

  /** A real sensor stays powered, and so zeroed, when the program that zeroed it dies. */
  get zeroed(): boolean {
    return this.lab.memory.read(`zero ${this.serial}`, z.boolean()) ?? false;
  }

  /** It corrects its response for `correctionHz`, whatever the frequency of the tones. */
  #incident(tones: ReturnType<Lab["world"]["tones"]>, correctionHz: number): number {
    const { world } = this.lab;
    if (!world.partner("sensor.1")) return 0;
    return tones.reduce((sum, { port, hertz, watts, noiseW = 0 }) => {
      const passed = power(world.waves([hertz]).transfer("sensor.1", `vna.${port}`, 0, watts));
      return sum + (watts + noiseW) * passed * fromDb(RESPONSE_DB_PER_HZ * (hertz - correctionHz));
    }, 0);
  }

  zero(tones = this.lab.world.tones()): Promise<void> | undefined {
    if (!(this.#incident(tones, 0) < QUIET_W)) {
      throw new ScpiError(-231, "zeroing failed: power is applied to the sensor");
    }
    try {
      this.lab.memory.write(`zero ${this.serial}`, true);
    } catch {
      throw new ScpiError(-250, "the state folder cannot be written");
    }
    return this.lab.clock.spend(ZEROING_SECONDS);
  }

  /** Watts, and possibly negative. */
  read(correctionHz: number, seconds: number, tones = this.lab.world.tones()): number {
    const { world } = this.lab;
    const noise = (NOISE_W / Math.sqrt(seconds)) * world.jitter("sensor", correctionHz, seconds).gaussian();
    return this.#incident(tones, correctionHz) * world.errors.sensorGain + (this.zeroed ? 0 : OFFSET_W) + noise;
  }
}
