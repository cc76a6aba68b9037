import { defineOperation } from "../../kernel/contracts/operation.js";
import type { KitStates, KitStatesReading } from "../kits/readings.js";

/** Its reading is no `record`, so that it goes with the states when another run takes them. */
export const noteKitStates = defineOperation<KitStates>({
  name: "note-kit-states",
  needs: () => [],
  seconds: () => 0,
  run: async ({ kit, states }): Promise<KitStatesReading> => ({ kind: "kit-states", kit, states }),
});
