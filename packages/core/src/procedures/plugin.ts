import { definePlugin } from "../kernel/contracts/plugin.js";
import { wrapService } from "../kernel/contracts/services.js";
import { INFLUENCES } from "./influences.js";
import { OPERATIONS } from "./operations/index.js";
import { PARTS } from "./parts.js";
import { sourceRepeatability } from "./readings/source.js";
import { recipeDoubts } from "./recipe-doubts.js";

/** What the procedures add to the kernel. The `Lab` of `@noisewave/core` has it registered. */
export const procedures = definePlugin({
  name: "@noisewave/core",
  operations: OPERATIONS,
  influences: [...INFLUENCES, sourceRepeatability],
  parts: Object.entries(PARTS).map(([name, part]) => ({ name, ...part })),
  register(container) {
    wrapService(container, "review", (review) => ({
      warnings: (run) => [...review.warnings(run), ...recipeDoubts(run)],
    }));
  },
});
