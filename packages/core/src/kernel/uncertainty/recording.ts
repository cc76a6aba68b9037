// Where the perturbations and the stages do all their arithmetic through `fuse`, one pass records it for every trial at
// every frequency. Playing that runs none of their code, so it is several times as fast as batches.

import { debuglog } from "node:util";
import { NotRecordable, Player, Recording, type Tape } from "@noisewave/rf/internal/recording";
import { Batches } from "./batches.js";
import type { Draws } from "./draws.js";
import { countReadings, type Nominal } from "./nominal.js";
import type { Work } from "./pace.js";
import type { Placed } from "./placed.js";
import { samplePoints, spreadPoints } from "./sample-points.js";
import { standInsOf } from "./stand-ins.js";
import { TrialPass, type Trials } from "./trial-pass.js";

const debug = debuglog("noisewave");

/** With fewer frequencies, or frequencies times trials, batches are done as soon. */
const FEWEST = { frequencies: 3, points: 30_000 };
/** Trials times readings. A recording holds all the trials at once, in some 300 bytes for each. */
const MOST_WORK = 600_000;
/** Frequencies times trials of a block. */
const BLOCK_POINTS = 16_000;
const CHECK = { points: 3, trials: 4 };
/** What rounding may move a trial by: this share of its distance from another, or of its size. */
const ROUNDING = { ofScatter: 1e-6, ofSize: 1e-9 };

function* record(nominal: Nominal<Placed>, setup: Trials, draws: Draws): Work<Tape> {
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
function* requireAgreement(player: Player, nominal: Nominal, setup: Trials, draws: Draws): Work<void> {
  const indices = spreadPoints(nominal, setup.columns, CHECK.points);
  const few = { ...setup, trials: CHECK.trials };
  const expected = (yield* samplePoints(new Batches(nominal, few, draws), few, indices)).flat();
  const played = (yield* samplePoints(player, setup, indices)).flat();
  if (!expected.every((trials, n) => agree(trials, played[n])))
    throw new NotRecordable("The stages give other numbers than their recording");
}

/** Undefined where batches must run the trials. With `NODE_DEBUG=noisewave`, it says why. */
export function* recordTrials(nominal: Nominal<Placed>, setup: Trials, draws: Draws): Work<Player | undefined> {
  const { width } = nominal.sweep;
  const isLong = width >= FEWEST.frequencies && width * setup.trials >= FEWEST.points;
  if (!isLong || setup.trials * countReadings(nominal) > MOST_WORK) return undefined;
  try {
    const player = new Player(yield* record(nominal, setup, draws), Math.ceil(BLOCK_POINTS / setup.trials));
    yield* requireAgreement(player, nominal, setup, draws);
    return player;
  } catch (error) {
    // If it is the method's own error, a batch meets it again.
    debug("The trials are not recorded: %O", error);
    return undefined;
  }
}
