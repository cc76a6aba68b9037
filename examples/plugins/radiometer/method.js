import * as nw from "@noisewave/core";
import { magnitudeSquared, pointwise, T0 } from "@noisewave/rf";
import { brightness, measureBrightness } from "./brightness.js";
import { radiometer, radiometerPad } from "./twin.js";

const wire = (...links) => nw.wire(links, { parts: { radiometer, radiometerPad } });
const twoPort = (about, role) => nw.network(about, { ports: { input: 1, output: 1 }, role });

export const method = nw.defineMethod({
  name: "radiometer",
  about: "A two-port's noise figure from its gain and its output noise on a radiometer, behind a pad",
  options: nw.vnaOptions,
  readings: {
    ...nw.vnaReadings,
    pad: nw.calibration(twoPort("the pad's S-parameters", "passive")),
    dut: twoPort("the amplifier's S-parameters", "device"),
    output: nw.primary(brightness("the noise behind the pad, with a load on the amplifier's input")),
  },
  columns: nw.noiseFigureColumns,
  bias: () => "The pad is taken as matched.",
  plan: (plan) => [
    nw.vnaCalibrationStep(plan, 2),
    {
      title: "Measure the pad",
      reading: "pad",
      wiring: wire(["vna.1", "radiometerPad.1"], ["radiometerPad.2", "vna.2"]),
      actions: [nw.networkAction(plan, [1, 2])],
      uses: ["vnaCalibration"],
    },
    nw.deviceStep(plan, 1),
    {
      title: "Measure the amplifier's noise",
      reading: "output",
      wiring: wire(
        ["load1.1", "twoPortDut.1"],
        ["twoPortDut.2", "radiometerPad.1"],
        ["radiometerPad.2", "radiometer.1"],
      ),
      actions: [measureBrightness.request({ frequencyHz: plan.frequencyHz })],
    },
  ],
  // Behind a pad that passes L, T = L·Tout + (1 − L)·Ta, and Tout = |S21|²·(Ta + Te) + |S22|²·Ta.
  analysis: (start) =>
    start.stage("noise figure", ({ pad, dut, output }, context) => {
      const passed = magnitudeSquared(pad.s, 1, 0);
      const gain = magnitudeSquared(dut.s, 1, 0);
      const reflected = magnitudeSquared(dut.s, 1, 1);
      const factor = pointwise(context.points, (p) => {
        const roomK = context.ambientK[p];
        const outputK = (output[p] - (1 - passed[p]) * roomK) / passed[p];
        return 1 + ((outputK - reflected[p] * roomK) / gain[p] - roomK) / T0;
      });
      return nw.noiseFigure(factor, context);
    }),
});
