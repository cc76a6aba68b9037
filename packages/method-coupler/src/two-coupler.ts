import {
  calibration,
  coldAndHot,
  coldAndHotColumns,
  coldAndHotMatchReadings,
  coldAndHotReadings,
  combineFixtures,
  deembedDevice,
  defineMethod,
  describeAnalyzer,
  deviceReadings,
  forDevices,
  hybrid,
  InputError,
  list,
  measureCascade,
  mixedModeColumns,
  mixedModeGains,
  needingOnlyWhatIsUsed,
  noiseFigureColumns,
  optional,
  vnaReadings,
} from "@noisewave/core";
import { deembedAmplifier } from "./amplifier-models.js";
import type { Side } from "./hybrid-network.js";
import { describeHybrids, judgeHybrid } from "./known-hybrids.js";
import { judgeModel } from "./model-fit.js";
import { planTwoCoupler, twoCouplerOptions } from "./two-coupler-plan.js";

function pathReadings(side: Side) {
  const path = coldAndHot(`the noise source through each path of the ${side} hybrid, cold and hot`);
  return calibration(optional({ ...list(path), max: 2 }));
}

const DEVICES = {
  usual: "differential",
  instead: {
    twoPort: "`y-factor` or `cold-source`",
    singleInput: "`coupler` or `correlation`",
    singleOutput: "`cold-source`",
  },
} as const;

const { dut, ...fixtures } = deviceReadings({ inputs: 2, outputs: 2, instead: DEVICES.instead });
const UNKNOWN_GAINS = { sdd21Db: undefined, sdc21Db: undefined, scc21Db: undefined, cmrrDb: undefined };

/** Thesis 2.1: the Y-factor method on the amplifier between two hybrids, which a model then takes off. */
export const twoCoupler = forDevices(DEVICES, () =>
  needingOnlyWhatIsUsed(
    defineMethod({
      name: "two-coupler",
      about: "Differential noise figure between two hybrids, with a noise source and an analyzer",
      options: twoCouplerOptions,
      readings: {
        ...coldAndHotReadings("the hybrids and the amplifier"),
        dut: optional(dut),
        inputCoupler: calibration(optional(hybrid("the input hybrid's S-parameters"))),
        outputCoupler: calibration(optional(hybrid("the output hybrid's S-parameters"))),
        inputCouplerYFactor: pathReadings("input"),
        outputCouplerYFactor: pathReadings("output"),
        ...fixtures,
        ...coldAndHotMatchReadings,
        ...vnaReadings,
      },
      columns: { ...noiseFigureColumns, ...coldAndHotColumns, ...mixedModeColumns },
      plan: planTwoCoupler,
      analysis: (start) =>
        start
          .stage("fixtures", combineFixtures)
          .stage("device", ({ dut, fixtures }, context) => {
            if (dut) return deembedDevice({ dut, fixtures }, context);
            const { model } = context.options;
            if (model === "ideal") return { device: undefined };
            throw new InputError(
              `\`model: ${model}\` needs the amplifier's S-parameters. Give \`data.dut\` or a bench to measure them, or use \`model: ideal\`.`,
            );
          })
          .stage("gains", ({ device }) => (device ? mixedModeGains({ device }) : UNKNOWN_GAINS))
          .stage("input hybrid", judgeHybrid("input"))
          .stage("output hybrid", judgeHybrid("output"))
          .stage("analyzer", describeAnalyzer)
          .stage("hybrids", describeHybrids)
          .stage("model", judgeModel)
          .stage("Y factor", measureCascade)
          .stage("noise figure", deembedAmplifier),
    }),
  ),
);
