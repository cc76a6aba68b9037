import type { Terminal } from "@noisewave/core";
import type { Complex } from "../physics/complex.js";
import type { World } from "../physics/world.js";
import { behindJunction, contactError, onePort, REPEATABILITY, termination } from "./terminations.js";

const KINDS = ["open", "short", "lineOpen", "lineShort"] as const;

/** The terminations that the operator changes by hand: `open1`, `short2`, `lineOpen1` and so on. */
export class HandKit {
  readonly #connections = new Map<Terminal, { partner?: Terminal; error: Complex }>();

  constructor(
    private readonly world: World,
    lineMetres: number,
  ) {
    for (const kind of KINDS) {
      for (const path of [0, 1]) {
        const name = `${kind}${path + 1}`;
        const connection = { error: [0, 0] as Complex };
        this.#connections.set(`${name}.1`, connection);
        world.simulate(
          name,
          onePort((hertz) => behindJunction(termination(kind, path, lineMetres, hertz), connection.error)),
        );
      }
    }
  }

  /** Call it after each rewiring. A termination that has been moved makes a slightly different contact. */
  rewired(): void {
    for (const [terminal, connection] of this.#connections) {
      const partner = this.world.partner(terminal);
      if (partner === connection.partner) continue;
      connection.partner = partner;
      if (!partner) continue;
      connection.error = contactError(REPEATABILITY.byHand, this.world.draws.fresh("contact", terminal, partner));
      this.world.changed();
    }
  }
}
