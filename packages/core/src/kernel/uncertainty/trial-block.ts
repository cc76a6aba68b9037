// An analysis treats each point by itself, so a trial is simply more points: a block holds a few frequencies in many trials.
import { type Repeating, Scratch } from "@noisewave/rf";
import type { Dataset } from "../analysis/dataset.js";
import { Frame, type FrameSetting } from "../analysis/frame.js";
import { valuesOf } from "../analysis/inputs.js";
import { addValues, runStage } from "../analysis/run-stage.js";
import type { Accuracy } from "../contracts/accuracy.js";
import type { Errors } from "../contracts/reading-spec.js";
import { withParents } from "../readings/tree.js";
import type { Draws } from "./draws.js";
import type { Nominal } from "./nominal.js";
import { type Placed, placed, repeated } from "./placed.js";
import { repeatingIn } from "./repeating.js";
import { accuracyOf, type SizeChoice } from "./sizes.js";

/** A batch's values are read before anything else runs, so one serves all the trials of a thread. */
const scratch = new Scratch();

/** Some points of the sweep, `trials` times over. */
export class TrialBlock {
  readonly #dataset: Dataset;
  readonly #placed: Placed;
  readonly #present: ReadonlySet<string>;
  readonly #stated: ReadonlySet<string>;
  readonly #repeating: Repeating;
  /** By input. */
  readonly #accuracies: Accuracy[];
  readonly #coherences: (Float64Array | undefined)[];
  /** For errors that belong to no one reading. */
  readonly #accuracy: Accuracy;

  constructor(
    nominal: Nominal,
    private readonly indices: readonly number[],
    private readonly trials: number,
    private readonly sizes: SizeChoice,
    private readonly draws: Draws,
  ) {
    this.#dataset = nominal.dataset;
    this.#placed = placed(nominal, indices, trials);
    const { inputs, surveys } = this.#placed;
    const origins = inputs.map(({ origin }) => origin);
    this.#present = withParents(inputs.map(({ name }) => name));
    this.#stated = new Set(sizes.stated.map(({ name }) => name));
    this.#repeating = repeatingIn([inputs.map(({ block }) => block), surveys], trials, indices.length);
    this.#accuracies = origins.map((origin) => accuracyOf([origin], sizes));
    this.#accuracy = accuracyOf(origins, sizes);
    this.#coherences = this.#findCoherences(placed(nominal, indices, 1));
  }

  /** The trials from number `first` on. The frame is valid until any block is made or run again. */
  run(first: number): Frame {
    return scratch.use(() => this.#run(first), this.#repeating);
  }

  /** One pass without errors, to hear from the stages which traces fluctuate together. */
  #findCoherences(once: Placed): (Float64Array | undefined)[] {
    const coherences = new Map<object, Float64Array>();
    const blocks = new Map(once.inputs.map(({ name, block }) => [name, block]));
    scratch.use(() => this.#analyse(once, blocks, { coherences }));
    return once.inputs
      .map(({ block }) => coherences.get(block as object))
      .map((each) => each && repeated(each, this.trials));
  }

  #run(first: number): Frame {
    const { trials, draws } = this;
    const shared = (key: string) => draws.of(key).subarray(first, first + trials);
    const errorsOf = (owner: string, accuracy: Accuracy, coherence?: Float64Array): Errors => ({
      trials,
      width: this.indices.length,
      accuracy,
      stated: this.#stated,
      shared,
      own: (key) => draws.ownedBy(owner, key).subarray(first, first + trials),
      coherence,
    });
    const blocks = new Map<string, unknown>();
    for (const [n, { name, kind, block }] of this.#placed.inputs.entries()) {
      const errors = errorsOf(name, this.#accuracies[n], this.#coherences[n]);
      blocks.set(name, this.#influenced(kind.kind, kind.perturb ? kind.perturb(block, errors) : block, errors));
    }
    const errors = errorsOf("the stages'", this.#accuracy);
    const ambientK = this.#influenced("ambient", this.#placed.ambientK, errors);
    // A new view, so that a stage which remembers blocks by their frequencies never finds those of an earlier batch.
    const frequencyHz = this.#placed.frequencyHz.subarray();
    return this.#analyse({ ...this.#placed, frequencyHz, ambientK }, blocks, { errors });
  }

  #influenced<Block>(kind: string, block: Block, errors: Errors): Block {
    let changed = block;
    for (const { perturb } of this.sizes.influences)
      if (perturb && Object.hasOwn(perturb, kind)) changed = perturb[kind](changed as never, errors) as Block;
    return changed;
  }

  #analyse(
    { frequencyHz, ambientK, surveys }: Placed,
    blocks: ReadonlyMap<string, unknown>,
    trial: FrameSetting["trial"],
  ): Frame {
    const { recipe } = this.#dataset;
    const frame = new Frame({ options: recipe.options, frequencyHz, ambientK, trial });
    Object.assign(frame.values, valuesOf(this.#dataset, Object.keys(recipe.method.readings), this.#present, blocks));
    for (const [index, surveyed] of surveys.entries()) {
      if (surveyed) addValues(recipe, frame, surveyed);
      else runStage(recipe, index, frame);
    }
    return frame;
  }
}
