// The two exports of the kernel that the root entry gives with the procedures registered.
import * as kernel from "./kernel/index.js";
import { type FirstPlugin, Scope } from "./kernel/plugins/scope.js";
import { procedures } from "./procedures/plugin.js";

const importable: FirstPlugin = { ...procedures, url: new URL("./procedures/plugin.js", import.meta.url).href };

/** Plugins and a store, and all that can be done with them. A run is named by its ID, the start of it, or `last`. */
export class Lab extends kernel.Lab {
  constructor(options: kernel.LabOptions = {}) {
    super(options, [importable]);
  }
}

type RecipePlugins = Pick<kernel.Catalogue, "influences" | "hooks">;

/** A JSON Schema of a method's recipes, for editors and forms. Pass a lab's `catalogue()` to have its plugins' keys in it. */
export function recipeJsonSchema(method: kernel.Method, plugins: RecipePlugins): Record<string, unknown>;
export function recipeJsonSchema(method: kernel.Method): Record<string, unknown>;
export function recipeJsonSchema(method: kernel.Method, plugins?: RecipePlugins): Record<string, unknown> {
  // `methods.map(recipeJsonSchema)` passes an index.
  if (typeof plugins === "object") return kernel.recipeJsonSchema(method, plugins);
  const scope = new Scope([], [procedures]);
  return kernel.recipeJsonSchema(method, {
    influences: scope.registered("influences"),
    hooks: scope.registered("hooks"),
  });
}
