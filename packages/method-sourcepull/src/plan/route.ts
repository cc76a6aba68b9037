// What a method wires behind its sources, and how a tuner or a kit then feeds that.
import {
  type Action,
  InputError,
  type KitKind,
  type KitPass,
  type KitRoute,
  networkAction,
  onReceiverPorts,
  onVna,
  type Step,
  type Terminal,
  type Wiring,
  wire,
} from "@noisewave/core";
import { range, type Sides } from "@noisewave/rf";
import type { Surroundings } from "../analysis/single-receiver.js";
import type { Pass } from "./passes.js";
import type { PullPlan } from "./request.js";

/** What the sources feed, one terminal a path, and all that follows it. */
export type Load = Pick<KitPass, "terminals" | "links">;

export interface NoisePass extends Omit<KitPass, "action"> {
  /** At every frequency, or at the one with that index. */
  action(at?: number): Action;
  /** True if the noise source takes the place of the tuner's load. */
  coldAndHot?: boolean;
}

export interface Route {
  /** Of the sources. */
  paths: 1 | 2;
  /** The VNA's calibration, and the S-parameters of all but the sources. */
  networks: Step[];
  /** Of the receivers. */
  calibration: Step[];
  /** The amplifier on the VNA's ports 3 and 4, to measure it together with the tuner. */
  cascade?: Load;
  /** Left out where the receivers' noise parameters are known. */
  receivers?: NoisePass;
  outputs: NoisePass[];
}

export interface TunerRoute extends Pick<Route, "paths" | "networks" | "calibration"> {
  tuner: Pass;
  cascade?: Pass;
  receivers?: Pass;
  outputs: Pass[];
}

export function tunerRoute(plan: PullPlan, route: Route): TunerRoute {
  const { paths, cascade, receivers, outputs } = route;
  const tuner = paths === 2 ? "tuner" : "singleTuner";
  // A path that feeds nothing ends in a load.
  const throughTuner = (sources: readonly Terminal[], { terminals, links }: Load): Wiring["links"] => [
    ...range(0, paths).map((path) => [sources[path], `${tuner}.${path + 1}`] as const),
    ...range(0, paths).map((path) => [`${tuner}.${paths + path + 1}`, terminals[path] ?? "load3.1"] as const),
    ...links,
  ];
  const networkPass = (member: string, title: string, wiring: Wiring): Pass => ({
    member,
    title,
    wiring,
    action: (at) => networkAction(plan, range(1, 2 * paths + 1), at),
    uses: ["vnaCalibration"],
  });
  const noisePass = (pass: NoisePass): Pass => ({
    ...pass,
    wiring: onReceiverPorts(
      plan,
      wire(throughTuner(pass.coldAndHot ? ["noiseSource.1"] : ["load1.1", "load2.1"], pass)),
    ),
  });
  return {
    ...route,
    tuner: networkPass("tuner", "Measure the tuner's S-parameters", onVna(tuner, 2 * paths)),
    cascade:
      cascade &&
      networkPass(
        "cascade",
        "Measure the S-parameters of the tuner and the amplifier",
        wire(throughTuner(["vna.1", "vna.2"], cascade)),
      ),
    receivers: receivers && noisePass(receivers),
    outputs: outputs.map(noisePass),
  };
}

export function kitRoute({ options }: PullPlan, route: Route, kit: KitKind): KitRoute {
  const { paths, networks, calibration, cascade, receivers, outputs } = route;
  const needsTuner = {
    "technique: y-factor": outputs.some((pass) => pass.coldAndHot),
    "cascade: measured": cascade !== undefined,
    refine: Number(options.refine) > 0,
  };
  const [key] = Object.entries(needsTuner).find(([, given]) => given) ?? [];
  if (key) throw new InputError(`\`${key}\` needs a tuner. Leave it out with \`sources: ${kit}\`.`);
  return {
    kit,
    paths,
    pairs: "equal",
    networks,
    amplifier: (values) => ({ device: values.device as Sides, before: (values.surroundings as Surroundings).input }),
    calibration,
    passes: (receivers ? [receivers, ...outputs] : outputs).map((pass) => ({ ...pass, action: pass.action() })),
  };
}
