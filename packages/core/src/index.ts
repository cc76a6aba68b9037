export * from "./kernel/index.js";
export * from "./procedures/index.js";
export { Lab, recipeJsonSchema } from "./with-procedures.js";
