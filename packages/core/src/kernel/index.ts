export { InputError, isInputError, type Warning } from "@noisewave/rf";
export * from "./contracts/accuracy.js";
export * from "./contracts/bench.js";
export * from "./contracts/capabilities.js";
export * from "./contracts/hook.js";
export * from "./contracts/influence.js";
export * from "./contracts/instrument.js";
export * from "./contracts/json.js";
export * from "./contracts/method.js";
export * from "./contracts/operation.js";
export * from "./contracts/plan.js";
export * from "./contracts/plugin.js";
export * from "./contracts/reading.js";
export * from "./contracts/reading-spec.js";
export * from "./contracts/result.js";
export { type Reviewed, SERVICES, type Services, wrapService } from "./contracts/services.js";
export * from "./contracts/simulation.js";
export {
  type Analysis,
  CORRECTED,
  type Findings,
  flagged,
  type Message,
  type Stage,
  type StageContext,
  type StageFunction,
  type Where,
} from "./contracts/stage.js";
export * from "./contracts/store.js";
export * from "./contracts/wiring.js";
export * from "./errors.js";
export { outputFiles } from "./export/output-files.js";
export * from "./lab.js";
export { type ContributionKind, type Contributions, TOKENS } from "./plugins/tokens.js";
export { placeBetween, placeExactly } from "./readings/placement.js";
export { fileSource, tableOptions } from "./readings/sources.js";
export * from "./readings/specs.js";
export { benchJsonSchema } from "./recipes/bench-file.js";
export { type DocumentInput, type FileReader, readFromDisk } from "./recipes/files.js";
export * from "./recipes/quantities.js";
export { recipeJsonSchema } from "./recipes/recipe-schema.js";
export { suggest } from "./recipes/suggest.js";
export { readTableFile } from "./recipes/workbook.js";
export type { ColumnComparison, Comparison } from "./results/compare.js";
export { type RunJson, type RunOutcome, resultTable, runJson } from "./results/json.js";
export * from "./runs/codec.js";
export type { Tracer } from "./runs/connections.js";
export { RunStopped } from "./runs/control.js";
export type { BenchDiagnosis, Diagnosis } from "./runs/doctor.js";
export type { Plan, PlannedStep, RunEvent } from "./runs/events.js";
export type { CallerOptions, RunHandle } from "./runs/handle.js";
export type { RecipeChanges } from "./runs/revise.js";
export type { LabOptions } from "./runs/workspace.js";
export type { Family } from "./series/family.js";
export type { Lot, LotUnit } from "./series/lot.js";
export type { Series, SeriesMember, SeriesOptions } from "./series/series.js";
export type { LimitSpread } from "./series/spread.js";
export type { SeriesAttendant } from "./series/walk.js";
export type { Budget, Contribution } from "./uncertainty/budget.js";
export { describeWiring, linkKey } from "./wiring/describe.js";
export { splitTerminal } from "./wiring/terminal.js";
