import type { Clock } from "../clock.js";
import type { Faults } from "../faults.js";
import type { Memory } from "../memory.js";
import type { World } from "../physics/world.js";

/** What all the instruments of one bench share. */
export interface Lab {
  world: World;
  clock: Clock;
  faults: Faults;
  memory: Memory;
}

/** Instruments with other systematic errors are other instruments, so their calibrations must not be mixed. */
export const serialNumber = ({ world }: Lab, base: string): string =>
  world.errors.enabled ? `${base}-${world.flaws.realistic ? "R" : ""}${world.draws.seed}` : base;
