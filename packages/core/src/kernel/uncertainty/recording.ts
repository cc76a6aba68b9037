// Where the perturbations and the stages do all their arithmetic through `fuse`, one pass records it for every trial at
// every frequency. Playing that runs none of their code, so it is several times as fast as batches.

import { debuglog } from "node:util";
import { NotRecordable, Player, Recording, type Tape } from "@noisewave/rf/internal/recording";
import type { Work } from "./pace.js";
import { samplePoints } from "./sample-points.js";
import { standInsOf } from "./stand-ins.js";
import { TrialPass } from "./trial-pass.js";
import type { TrialsTask } from "./worker-tasks.js";

const debug = debuglog("noisewave");

/** With fewer frequencies, or frequencies times trials, batches are done as soon. */
const FEWEST = { frequencies: 3, points: 30_000 };
/** Trials times readings. A recording holds all the trials at once, in some 300 bytes for each. */
const MOST_WORK = 600_000;
/** Frequencies times trials of a block. */
const BLOCK_POINTS = 16_000;
/** What rounding may move a trial by: this share of its distance from another, or of its size. */
const ROUNDING = { ofScatter: 1e-6, ofSize: 1e-9 };

function* record({ nominal, setup, draws }: TrialsTask): Work<Tape> {
  const recording = new Recording(setup.trials, nominal.sweep.width);
  const outputs = yield* new TrialPass(nominal, setup, draws, standInsOf(nominal, recording)).run(0);
  return yield* recording.tape(outputs);
}

function agree(expected: Float64Array, played: Float64Array): boolean {
  const finite = expected.filter(Number.isFinite);
  const slack = ROUNDING.ofScatter * (Math.max(...finite) - Math.min(...finite));
  return expected.every(
    (x, t) => Object.is(x, played[t]) || Math.abs(x - played[t]) <= slack + ROUNDING.ofSize * Math.abs(x),
  );
}

/** A stage may depend on what a recording cannot see, such as the count of its points. So the stages themselves must agree. */
function* requireAgreement(player: Player, { probed }: TrialsTask): Work<void> {
  const played = (yield* samplePoints(player, probed.indices)).flat();
  if (!probed.samples.flat().every((trials, n) => agree(trials, played[n])))
    throw new NotRecordable("The stages give other numbers than their recording");
}

/** Undefined where batches must run the trials. With `NODE_DEBUG=noisewave`, it says why. */
export function* recordTrials(task: TrialsTask): Work<Player | undefined> {
  const { nominal, setup } = task;
  const { width } = nominal.sweep;
  const isLong = width >= FEWEST.frequencies && width * setup.trials >= FEWEST.points;
  if (!isLong || setup.trials * nominal.sweep.inputs.length > MOST_WORK) return undefined;
  try {
    const player = new Player(yield* record(task), Math.ceil(BLOCK_POINTS / setup.trials));
    yield* requireAgreement(player, task);
    return player;
  } catch (error) {
    // If it is the method's own error, a batch meets it again.
    debug("The trials are not recorded: %O", error);
    return undefined;
  }
}
