// An analysis treats each point by itself, so a trial is simply more points: a pass takes some frequencies in many trials.
import type { Dataset } from "../analysis/dataset.js";
import { valuesOf } from "../analysis/inputs.js";
import { addValues, runStage } from "../analysis/run-stage.js";
import type { Accuracy } from "../contracts/accuracy.js";
import type { Errors } from "../contracts/reading-spec.js";
import { withParents } from "../readings/tree.js";
import type { UncertaintyOptions } from "../recipes/uncertainty-keys.js";
import type { Draws } from "./draws.js";
import type { Nominal } from "./nominal.js";
import type { Work } from "./pace.js";
import type { Placed } from "./placed.js";
import { sizesBy } from "./sizes.js";
import { TrialFrame } from "./trial-frame.js";

export interface Trials extends UncertaintyOptions {
  /** Names in the result. */
  columns: readonly string[];
  /** Sets every size but these to zero. */
  only?: readonly string[];
}

/** The stages on readings that have their errors already, or are to have none. */
export function* throughStages(dataset: Dataset, placed: Placed, errors?: Errors): Work<TrialFrame> {
  const { recipe } = dataset;
  const { frequencyHz, ambientK, inputs, surveys } = placed;
  const frame = new TrialFrame({ options: recipe.options, frequencyHz, ambientK, trial: { errors } });
  const blocks = new Map(inputs.map(({ name, block }) => [name, block]));
  Object.assign(
    frame.values,
    valuesOf(dataset, Object.keys(recipe.method.readings), withParents(blocks.keys()), blocks),
  );
  for (const [index, surveyed] of surveys.entries()) {
    if (surveyed) addValues(recipe, frame, surveyed);
    else runStage(recipe, index, frame);
    yield;
  }
  return frame;
}

export class TrialPass {
  readonly #stated: ReadonlySet<string>;
  /** By input. */
  readonly #accuracies: Accuracy[];
  /** For errors that belong to no one reading. */
  readonly #accuracy: Accuracy;

  constructor(
    private readonly nominal: Nominal,
    private readonly setup: Trials,
    private readonly draws: Draws,
    private readonly placed: Placed,
  ) {
    const origins = placed.inputs.map(({ origin }) => origin);
    const accuracyOf = sizesBy({ ...setup, influences: nominal.dataset.recipe.influences });
    this.#stated = new Set(setup.stated.map(({ name }) => name));
    this.#accuracies = origins.map((origin) => accuracyOf([origin]));
    this.#accuracy = accuracyOf(origins);
  }

  /** The `Samples` of the trials from number `first` on, as blocks. */
  *run(first: number, frequencyHz = this.placed.frequencyHz): Work<Float64Array[]> {
    const { nominal, draws, placed } = this;
    const { trials, width } = placed;
    const errorsOf = (owner: string, accuracy: Accuracy, coherence?: Float64Array): Errors => ({
      trials,
      width,
      accuracy,
      stated: this.#stated,
      shared: (key) => draws.of(key).subarray(first, first + trials),
      own: (key) => draws.ownedBy(owner, key).subarray(first, first + trials),
      coherence,
    });
    const inputs: Placed["inputs"] = [];
    for (const [n, input] of placed.inputs.entries()) {
      const { name, kind, block } = input;
      const errors = errorsOf(name, this.#accuracies[n], placed.coherences[name]);
      inputs.push({
        ...input,
        block: this.#influenced(kind.kind, kind.perturb ? kind.perturb(block, errors) : block, errors),
      });
      yield;
    }
    const errors = errorsOf("the stages'", this.#accuracy);
    const ambientK = this.#influenced("ambient", placed.ambientK, errors);
    const frame = yield* throughStages(nominal.dataset, { ...placed, frequencyHz, ambientK, inputs }, errors);
    return frame.outputs(this.setup.columns.map((name) => ({ ...nominal.result.columns[name], name })));
  }

  #influenced<Block>(kind: string, block: Block, errors: Errors): Block {
    let changed = block;
    for (const { perturb } of this.nominal.dataset.recipe.influences)
      if (perturb && Object.hasOwn(perturb, kind)) changed = perturb[kind](changed as never, errors) as Block;
    return changed;
  }
}
