import { defineBench, definePlugin } from "@noisewave/core";
import { benchData } from "./bindings.js";
import { joinBench } from "./control/remote.js";
import { virtualOptions } from "./options.js";
import { startOwn } from "./start.js";

export type { VirtualOptions } from "./options.js";
export type { BenchAddress } from "./rack.js";
export { type ServedBench, type ServeOptions, serveVirtualBench } from "./serve.js";
export { startVirtualBench, type VirtualBench } from "./start.js";
export type { VirtualState } from "./state.js";

const virtual = defineBench({
  name: "virtual",
  about: "Simulated instruments behind real servers on loopback, with an operator who rewires them",
  options: virtualOptions,
  data: benchData,
  start: (options, context) =>
    options.connect ? joinBench(options.connect, options, context) : startOwn(options, context),
});

export default definePlugin({ name: "@noisewave/virtual-bench", benches: [virtual] });
