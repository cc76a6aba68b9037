import type { Document } from "../contracts/store.js";
import { parseRecipe } from "../recipes/recipe.js";
import type { Launch } from "../runs/launch.js";
import { prepareNewRun, prepareResume } from "../runs/prepare.js";
import type { Workspace } from "../runs/workspace.js";
import { withSeriesCalibration } from "./calibration.js";
import type { MemberChoice } from "./series.js";

export async function memberLaunch(workspace: Workspace, choice: MemberChoice, bench?: Document): Promise<Launch> {
  if ("resume" in choice)
    return { stored: choice.resume, prepare: (surroundings) => prepareResume(surroundings, bench) };
  const { tags, series } = choice;
  const alike = choice.earlier.filter((run) => run.series?.setup === series.setup);
  const recipe = await parseRecipe(choice.recipe, workspace.scope());
  const { document, warning } = await withSeriesCalibration(recipe, alike, await workspace.store(), Date.now());
  return {
    warning,
    async prepare(surroundings) {
      const prepared = await prepareNewRun(surroundings, document, bench, tags);
      return { ...prepared, run: { ...prepared.run, series } };
    },
  };
}
