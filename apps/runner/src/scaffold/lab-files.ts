import { benchJsonSchema, type Catalogue, recipeJsonSchema } from "@noisewave/core";
import { asJson, type Files, template } from "./template.js";

/** A lab project, with schemas for the plugins that are installed. */
export async function labFiles(catalogue: Catalogue): Promise<Files> {
  const { methods, instruments, benches } = catalogue;
  const recipeSchemas = methods.map((method) => [
    `schemas/recipes/${method.name.replace(/[^\w-]/g, "-")}.json`,
    asJson(recipeJsonSchema(method, catalogue)),
  ]);
  return {
    ...(await template("lab")),
    ".gitignore": "node_modules\n.noisewave\n",
    "package.json": asJson({ private: true, type: "module" }),
    "schemas/bench.json": asJson(benchJsonSchema(instruments, benches)),
    ...Object.fromEntries(recipeSchemas),
  };
}
