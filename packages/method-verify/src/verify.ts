import {
  calibrateReceivers,
  coldAndHot,
  type DetectedBlock,
  defineMethod,
  frequency,
  hotTemperature,
  list,
  type Method,
  network,
  optional,
  type PowerScale,
  primary,
  receiverReadings,
} from "@noisewave/core";
import { BOLTZMANN, constant, pointwise } from "@noisewave/rf";
import { BENCH_LINES, benchLines } from "./bench-lines.js";
import { checkColumns, checkLimits, judge } from "./checks.js";
import { driftDb, linearityDb, noiseErrors, openPorts } from "./figures.js";
import { readOverTrue } from "./known-noise.js";
import { type Setup, setupOf, verifyOptions } from "./setup.js";
import { verifySteps } from "./steps.js";

const DEFAULT_IF_BANDWIDTH_HZ = 1e6;

const NO_PAD =
  "Without a pad of known loss, the linearity is not checked, nor is a known noise on an analyzer. Give its calibrated loss, as in `pad: 10.02 dB`, or its .s2p as `data.pad`.";

/** An analyzer's own level calibration, which holds to a decibel or so: G = 1. */
function analyzerScale(points: number): Pick<PowerScale, "wattsPerKelvin"> {
  const wattsPerKelvin = ({ noiseBandwidthHz = Number.NaN }: DetectedBlock) => [
    constant(points, BOLTZMANN * noiseBandwidthHz),
  ];
  return { wattsPerKelvin };
}

function readingsOf({ receivers, vnaPorts }: Setup) {
  const {
    vnaCalibration,
    sourcePower,
    receiverTones,
    receivers: matches,
    receiverAdapter,
  } = receiverReadings(receivers);
  const onEach = (how: string) => list(coldAndHot(`the noise source on each receiver${how}, cold and hot`), receivers);
  return {
    vnaCalibration,
    sourcePower,
    receiverTones,
    receivers: matches,
    receiverAdapter,
    enr: hotTemperature("the noise source's ENR table"),
    pad: optional(network("the pad's S-parameters", { ports: { input: 1, output: 1 }, role: "passive" })),
    openPorts: optional(network("the VNA's open ports", { ports: { open: vnaPorts } })),
    direct: primary(onEach("")),
    padded: optional(onEach(" through the pad")),
    repeated: onEach(" after a wait"),
  };
}

function verifyOn(setup: Setup, ifBandwidthHz: number): Method {
  return defineMethod({
    name: "verify",
    about: "Checks a bench with a noise source and a pad: noise bandwidth, linearity, drift and left-over settings",
    options: verifyOptions,
    readings: readingsOf(setup),
    columns: {
      noiseBandwidthRatio: {
        label: setup.onVna ? "Bandwidth ratio" : "Gain × bandwidth ratio",
        unit: "",
        plot: "Noise bandwidth",
        headline: true,
      },
      ...checkColumns(setup),
    },
    limits: checkLimits(setup),
    plan: verifySteps,
    analysis: (start) =>
      start
        .stage("open ports", ({ openPorts: open }, context) =>
          open && !context.trial ? judge(openPorts(open, context.frequencyHz), setup, context) : {},
        )
        .stage("receiver gain", (values, context): { scale: Pick<PowerScale, "wattsPerKelvin"> } =>
          setup.onVna
            ? calibrateReceivers(values, { ...context, options: { receiverCalibration: "power-sensor" } })
            : { scale: analyzerScale(context.points) },
        )
        .stage("known noise", readOverTrue)
        .stage("noise bandwidth", ({ readOverTrue: { direct, padded }, direct: [reading] }, context) => {
          // The pad hides the noise source's mismatch, and its level is near that of an amplifier's noise.
          const best = padded ?? direct;
          const stated = (reading.noiseBandwidthHz ?? Number.NaN) / ifBandwidthHz;
          return { noiseBandwidthRatio: best.map((ratio) => pointwise(context.points, (p) => stated * ratio[p])) };
        })
        .stage("errors", ({ readOverTrue }, context) =>
          context.trial ? {} : judge(noiseErrors(readOverTrue, setup), setup, context),
        )
        .survey("linearity", ({ readOverTrue }, context) => {
          if (!setup.withPad) context.warn("linearity-unchecked", NO_PAD);
          return judge({ linearityDb: linearityDb(readOverTrue) }, setup, context);
        })
        .survey("drift", ({ direct, repeated }, context) =>
          judge({ driftDb: driftDb(direct, repeated) }, setup, context),
        ),
    files: ({ noiseBandwidthRatio }) => ({
      [BENCH_LINES]: benchLines(
        noiseBandwidthRatio.flatMap((ratios) => [...ratios]),
        setup,
      ),
    }),
  });
}

function variant(recipe: Readonly<Record<string, unknown>>): Method {
  return {
    ...verifyOn(setupOf(recipe), frequency.safeParse(recipe.ifBandwidth).data ?? DEFAULT_IF_BANDWIDTH_HZ),
    variant,
  };
}

/** A noise source is the known noise: a pad at the room's temperature reads as a load does, whatever the bench gets wrong. */
export const verify = variant({});
