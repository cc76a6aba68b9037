// The two exports of the kernel that the root entry gives with the procedures registered.
import {
  type Catalogue,
  Lab as KernelLab,
  recipeJsonSchema as kernelSchema,
  type LabOptions,
  type Method,
} from "./kernel/index.js";
import { type FirstPlugin, Scope } from "./kernel/plugins/scope.js";
import { procedures } from "./procedures/plugin.js";

const importable: FirstPlugin = { ...procedures, url: new URL("./procedures/plugin.js", import.meta.url).href };

/** Plugins and a store, and all that can be done with them. A run is named by its ID, the start of it, or `last`. */
export class Lab extends KernelLab {
  constructor(options: LabOptions = {}) {
    super(options, [importable]);
  }
}

type RecipePlugins = Pick<Catalogue, "influences" | "hooks">;

/** A JSON Schema of a method's recipes, for editors and forms. Pass a lab's `catalogue()` to have its plugins' keys in it. */
export function recipeJsonSchema(method: Method, plugins: RecipePlugins): Record<string, unknown>;
export function recipeJsonSchema(method: Method): Record<string, unknown>;
export function recipeJsonSchema(method: Method, plugins?: RecipePlugins): Record<string, unknown> {
  // `methods.map(recipeJsonSchema)` passes an index.
  if (typeof plugins === "object") return kernelSchema(method, plugins);
  const scope = new Scope([], [procedures]);
  return kernelSchema(method, {
    influences: scope.registered("influences"),
    hooks: scope.registered("hooks"),
  });
}
