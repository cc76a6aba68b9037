// An analysis treats each point by itself, so a trial is simply more points: a block holds a few frequencies in many trials.
import { constant, pointwise } from "@noisewave/rf";
import { ambientOf, type Dataset } from "../analysis/dataset.js";
import { Frame, type FrameSetting } from "../analysis/frame.js";
import { type Input, inputsOf, valuesOf } from "../analysis/inputs.js";
import { addValues, runStage } from "../analysis/run-stage.js";
import type { Accuracy } from "../contracts/accuracy.js";
import type { Errors } from "../contracts/reading-spec.js";
import { withParents } from "../readings/tree.js";
import type { Draws } from "./draws.js";
import type { Nominal } from "./nominal.js";
import { accuracyOf, type SizeChoice } from "./sizes.js";

/** What a survey gave for the sweep, with each array of values cut to these points of it. */
function cutTo(surveyed: unknown, points: ArrayLike<number>): unknown {
  if (surveyed instanceof Float64Array) return Float64Array.from(points, (p) => surveyed[p]);
  if (Array.isArray(surveyed)) return surveyed.map((item) => cutTo(item, points));
  if (typeof surveyed !== "object" || surveyed === null) return surveyed;
  return Object.fromEntries(Object.entries(surveyed).map(([key, item]) => [key, cutTo(item, points)]));
}

/** Some points of the sweep, `trials` times over. */
export class TrialBlock {
  readonly #dataset: Dataset;
  readonly #frequencyHz: Float64Array;
  readonly #ambientK: Float64Array;
  readonly #keys: string[];
  readonly #inputs: (Input & { accuracy: Accuracy })[];
  readonly #present: ReadonlySet<string>;
  /** For errors that belong to no one reading. */
  readonly #accuracy: Accuracy;
  /** By stage. */
  readonly #surveys: (object | undefined)[];
  readonly #coherences = new Map<object, Float64Array>();

  constructor(
    { dataset, surveys }: Nominal,
    private readonly indices: readonly number[],
    private readonly trials: number,
    private readonly sizes: SizeChoice,
    private readonly draws: Draws,
  ) {
    const { method } = dataset.recipe;
    const points = pointwise(trials * indices.length, (p) => indices[p % indices.length]);
    const place = { frequencyHz: points.map((index) => dataset.frequencyHz[index]), ambientK: ambientOf(dataset) };
    this.#dataset = dataset;
    this.#frequencyHz = place.frequencyHz;
    this.#ambientK = constant(points.length, place.ambientK);
    this.#keys = Object.keys(method.readings);
    const inputs = inputsOf(dataset, this.#keys, place);
    this.#inputs = inputs.map((input) => ({ ...input, accuracy: accuracyOf([input.origin], sizes) }));
    this.#present = withParents(inputs.map(({ name }) => name));
    this.#accuracy = accuracyOf(
      inputs.map(({ origin }) => origin),
      sizes,
    );
    this.#surveys = surveys.map((surveyed) => cutTo(surveyed, points) as object | undefined);
    // Without errors, to hear from the stages which traces fluctuate together.
    const unperturbed = new Map(inputs.map(({ name, block }) => [name, block]));
    this.#analyse(unperturbed, this.#ambientK, { coherences: this.#coherences });
  }

  /** The trials from number `first` on. */
  run(first: number): Frame {
    const { trials, draws } = this;
    const shared = (key: string) => draws.of(key).subarray(first, first + trials);
    const stated = new Set(this.sizes.stated.map(({ name }) => name));
    const errorsOf = (owner: string, accuracy: Accuracy, coherence?: Float64Array): Errors => ({
      trials,
      width: this.indices.length,
      accuracy,
      stated,
      shared,
      own: (key) => shared(`${owner} ${key}`),
      coherence,
    });
    const blocks = new Map<string, unknown>();
    for (const { name, kind, block, accuracy } of this.#inputs) {
      const errors = errorsOf(name, accuracy, this.#coherences.get(block as object));
      blocks.set(name, this.#influenced(kind.kind, kind.perturb ? kind.perturb(block, errors) : block, errors));
    }
    const errors = errorsOf("the stages'", this.#accuracy);
    return this.#analyse(blocks, this.#influenced("ambient", this.#ambientK, errors), { errors });
  }

  #influenced<Block>(kind: string, block: Block, errors: Errors): Block {
    let changed = block;
    for (const { perturb } of this.sizes.influences)
      if (perturb && Object.hasOwn(perturb, kind)) changed = perturb[kind](changed as never, errors) as Block;
    return changed;
  }

  #analyse(blocks: ReadonlyMap<string, unknown>, ambientK: Float64Array, trial: FrameSetting["trial"]): Frame {
    const { recipe } = this.#dataset;
    const frame = new Frame({ options: recipe.options, frequencyHz: this.#frequencyHz, ambientK, trial });
    Object.assign(frame.values, valuesOf(this.#dataset, this.#keys, this.#present, blocks));
    for (const [index, surveyed] of this.#surveys.entries()) {
      if (surveyed) addValues(recipe, frame, surveyed);
      else runStage(recipe, index, frame);
    }
    return frame;
  }
}
