import { definePlugin } from "../kernel/contracts/plugin.js";
import { SERVICES, type Services, wrapService } from "../kernel/contracts/services.js";
import { TOKENS } from "../kernel/plugins/tokens.js";
import { conditionsHook } from "./conditions-hook.js";
import { INFLUENCES } from "./influences.js";
import { OPERATIONS } from "./operations/index.js";
import { PARTS } from "./parts.js";
import { sourceRepeatability } from "./readings/source.js";
import { recipeDoubts } from "./recipe-doubts.js";
import { suppliesHook } from "./supplies/hook.js";
import { supplyDoubts } from "./supplies/review.js";
import { thermometerHook } from "./thermometer-hook.js";

/** What the procedures add to the kernel. The `Lab` of `@noisewave/core` has it registered. */
export const procedures = definePlugin({
  name: "@noisewave/core",
  operations: OPERATIONS,
  influences: [...INFLUENCES, sourceRepeatability],
  parts: Object.entries(PARTS).map(([name, part]) => ({ name, ...part })),
  hooks: [conditionsHook, thermometerHook],
  register(container) {
    const events = () => container.resolve<Services["events"]>(SERVICES.events);
    container.register(TOKENS.hooks, {
      useValue: suppliesHook((warning) => events().emit({ type: "warning", warning })),
    });
    wrapService(container, "review", (review) => ({
      warnings: (run) => [...review.warnings(run), ...recipeDoubts(run), ...supplyDoubts(run)],
    }));
  },
});

/** For worker threads, which import it as they do any plugin. */
export default procedures;
