import {
  InputError,
  type NetworkReading,
  operations,
  type RecordReading,
  type Step,
  type TunerDescription,
  type TunerPosition,
} from "@noisewave/core";
import { formatHz, range } from "@noisewave/rf";
import { characterisationPositions, fitSlideScrew, type SlideScrew } from "../tuner/slide-screw.js";
import type { Pass } from "./passes.js";
import type { PullPlan } from "./request.js";

const DESCRIPTION = "tunerCharacterisation.description";
const SWEEPS = "tunerCharacterisation.sweeps";

type Paths = Pick<TunerDescription, "paths">;

/** Stands in until the tuner has described itself. */
const ANY_TUNER: Paths = { paths: [{ carriageLimit: 1000, probeLimit: 1000, metresPerStep: 1e-4 }] };

export const describeStep: Step = {
  title: "Read the tuner's axes and band",
  reading: DESCRIPTION,
  actions: [operations.describeTuner.request({})],
};

/** The paths that this method uses, once they are known to suit it. */
export function tunerPaths(plan: PullPlan, count: 1 | 2): Paths | undefined {
  const description = plan.reading<RecordReading<TunerDescription>>(DESCRIPTION)?.value;
  if (!description) return undefined;
  const { paths, minHz, maxHz } = description;
  if (paths.length < count) {
    throw new InputError(
      "The tuner has one path, and this method needs two. List both in the bench file, or use `method: sourcepull-couplers`.",
    );
  }
  const outside = plan.frequencyHz.find((hertz) => hertz < minHz || hertz > maxHz);
  if (outside !== undefined) {
    throw new InputError(
      `The tuner covers ${formatHz(minHz)} to ${formatHz(maxHz)}, but the sweep has ${formatHz(outside)}. Narrow \`sweep\`.`,
    );
  }
  return { paths: paths.slice(0, count) };
}

/** A position of the first path on each path: the same length of line, and the same share of the probe's travel. */
export function onEachPath({ paths }: Paths, { carriage, probe }: TunerPosition): TunerPosition[] {
  return paths.map((path) => ({
    carriage: Math.min(path.carriageLimit, Math.round((carriage * paths[0].metresPerStep) / path.metresPerStep)),
    probe: Math.round((probe * path.probeLimit) / paths[0].probeLimit),
  }));
}

/** The sweeps that are still missing. Those of an earlier run may be on another grid, or of both paths. */
export function characterisationSteps(plan: PullPlan, tuner: Paths | undefined, pass: Pass): Step[] {
  const positions = characterisationPositions(tuner ?? ANY_TUNER);
  const steps = positions.map(
    (position, i): Step => ({
      title: `Characterise the tuner (${i + 1} of ${positions.length})`,
      reading: `${SWEEPS}.${i}`,
      wiring: pass.wiring,
      actions: [operations.moveTuner.request({ positions: onEachPath(tuner ?? ANY_TUNER, position) }), pass.action()],
      uses: pass.uses,
      provisional: !tuner,
    }),
  );
  return steps.filter(({ reading }) => !plan.has(reading));
}

export function tunerModel(plan: PullPlan, tuner: Paths): SlideScrew {
  const sweeps = range(0, plan.count(SWEEPS)).map((i) => plan.reading(`${SWEEPS}.${i}`) as NetworkReading);
  return fitSlideScrew(tuner, sweeps, plan.frequencyHz);
}
