import { benchJsonSchema, type Catalogue, type Lab, recipeJsonSchema } from "@noisewave/core";
import type { Equipment } from "./equipment.js";
import { benchFile, virtualBenchFile } from "./fitted-bench.js";
import { fittedRecipes } from "./fitted-recipes.js";
import { asJson, type Files, template } from "./template.js";

const USUAL_RECIPE = "recipes/coupler-free.yaml";

/** The one to try first. */
export const firstRecipe = (files: Files): string | undefined =>
  USUAL_RECIPE in files ? USUAL_RECIPE : Object.keys(files).find((path) => path.startsWith("recipes/"));

async function fittedFiles(lab: Lab, catalogue: Catalogue, equipment: Equipment): Promise<Files> {
  const benches = { "bench.yaml": benchFile(equipment), "virtual.yaml": virtualBenchFile(equipment) };
  const recipes = await fittedRecipes(lab, catalogue, equipment);
  const readme = (await template("lab"))["README.md"].replaceAll(USUAL_RECIPE, firstRecipe(recipes) ?? "RECIPE");
  return { "README.md": readme, ...benches, ...recipes };
}

/** A lab project, with schemas for the plugins that are installed. */
export async function labFiles(lab: Lab, catalogue: Catalogue, equipment?: Equipment): Promise<Files> {
  const { methods, instruments, benches } = catalogue;
  const recipeSchemas = methods.map((method) => [
    `schemas/recipes/${method.name.replace(/[^\w-]/g, "-")}.json`,
    asJson(recipeJsonSchema(method, catalogue)),
  ]);
  return {
    ...(await (equipment ? fittedFiles(lab, catalogue, equipment) : template("lab"))),
    ".gitignore": "node_modules\n.noisewave\n",
    "package.json": asJson({ private: true, type: "module" }),
    "schemas/bench.json": asJson(benchJsonSchema(instruments, benches)),
    ...Object.fromEntries(recipeSchemas),
  };
}
