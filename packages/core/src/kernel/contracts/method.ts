import type { z } from "zod";
import type { PlanContext, Step } from "./plan.js";
import type { Reading } from "./reading.js";
import type { Blocks, ReadingSpecs } from "./reading-spec.js";
import type { Column, Limit } from "./result.js";
import type { Analysis, Stage } from "./stage.js";

export interface ProductContext<Options> {
  options: Options;
  frequencyHz: Float64Array;
  /** The result's columns: unlike `values`, NaN where a point was refused or discarded. */
  columns: Readonly<Record<string, Float64Array>>;
}

interface MethodBase<Options, Values> {
  /** What a recipe gives as `method`. */
  name: string;
  /** One line. */
  about: string;
  /** In the order of the output. */
  columns: Readonly<Record<string, Column>>;
  /** False if the room's temperature plays no part, so that a recipe need not state it. */
  usesAmbient?: boolean;
  /** For a method that is a test: every run is judged by these, besides the recipe's own. */
  limits?: readonly Limit[];
  /** An error of the method itself that its data cannot show. Results, verdicts and comparisons state it. */
  bias?(options: Options): string | undefined;
  /** Every step of a whole live run, whatever is there already. Pure. An `InputError` refuses the recipe. */
  plan?(context: PlanContext<Options>): readonly Step[];
  /** Text files for `--out`, by plain file name. Pure. */
  files?(values: Values, context: ProductContext<Options>): Record<string, string>;
  /** Computed readings by name, which `run:ID` takes in place of raw ones of that name. Pure. */
  derived?(values: Values, context: ProductContext<Options>): Record<string, Reading>;
}

/** A method touches no socket, file or clock. */
export interface Method extends MethodBase<unknown, Record<string, unknown>> {
  options: z.ZodRawShape;
  readings: ReadingSpecs;
  stages: readonly Stage[];
  /**
   * The method as one recipe needs it, where its readings or columns depend on the recipe, as on the device's ports. It
   * gets the recipe as written, unchecked. An `InputError` refuses the recipe.
   */
  variant?(recipe: Readonly<Record<string, unknown>>): Method;
}

export type OptionsOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

export interface MethodDefinition<Shape extends z.ZodRawShape, Specs extends ReadingSpecs, Values>
  extends MethodBase<OptionsOf<Shape>, Values> {
  /** Its own recipe keys. */
  options?: Shape;
  /** The keys of the recipe's `data`. */
  readings: Specs;
  analysis(start: Analysis<Blocks<Specs>, OptionsOf<Shape>>): Analysis<Values, OptionsOf<Shape>>;
}

function analysisOf<Values, Options>(stages: readonly Stage[]): Analysis<Values, Options> {
  return {
    stages,
    stage: (name, run) => analysisOf([...stages, { name, run: run as Stage["run"] }]),
    survey: (name, run) => analysisOf([...stages, { name, run: run as Stage["run"], survey: true }]),
  };
}

export function defineMethod<Specs extends ReadingSpecs, Values, Shape extends z.ZodRawShape = Record<never, never>>(
  definition: MethodDefinition<Shape, Specs, Values>,
): Method {
  const { analysis, options = {}, ...rest } = definition;
  return { ...rest, options, stages: analysis(analysisOf([])).stages } as Method;
}
