import type { Dataset } from "../analysis/dataset.js";
import { gather } from "../analysis/gather.js";
import type { SweepFrames } from "../analysis/sweep-frames.js";
import type { Result } from "../contracts/result.js";

/** The analysis of the readings as they are, which the trials scatter about. */
export interface Nominal {
  dataset: Dataset;
  /** By stage: what it gave for the whole sweep, if it is a survey. */
  surveys: (object | undefined)[];
  result: Result;
}

/** Of a sweep that has all its readings and has been through the stages. */
export function nominalOf(sweep: SweepFrames): Nominal {
  const { dataset } = sweep;
  const [{ progress }] = sweep.frames;
  const surveys = dataset.recipe.method.stages.map(({ survey }, index) =>
    survey ? (progress[index] as { added: object }).added : undefined,
  );
  return { dataset, surveys, result: gather(sweep) };
}

export const uncertainColumns = ({ columns }: Result): string[] =>
  Object.keys(columns).filter((name) => !columns[name].diagnostic);

/** The column that is plotted and budgeted. */
export function chiefColumn(result: Result): string | undefined {
  const names = uncertainColumns(result);
  return names.find((name) => result.columns[name].headline) ?? names[0];
}
