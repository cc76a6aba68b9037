import * as nw from "@noisewave/core";
import { magnitudeSquared, pointwise, T0 } from "@noisewave/rf";

export const analyzerColdSource = nw.defineMethod({
  name: "analyzer-cold-source",
  about: "A two-port's noise figure from its gain and its output noise on a signal analyzer",
  options: nw.vnaOptions,
  readings: {
    ...nw.vnaReadings,
    enr: nw.calibration(nw.hotTemperature("the noise source's ENR table")),
    analyzer: nw.calibration(nw.coldAndHot("the noise source on the analyzer")),
    dut: nw.network("the amplifier's S-parameters", { ports: { input: 1, output: 1 }, role: "device" }),
    output: nw.primary(nw.noisePower("the amplifier's output noise, with a load on its input", 1)),
  },
  columns: nw.noiseFigureColumns,
  bias: () => "The analyzer is taken as a matched load at the room's temperature: put an isolator before it.",
  plan(plan) {
    const { frequencyHz, ifBandwidthHz, detectorSeconds: seconds } = plan;
    const sweep = { role: "analyzer", receivers: [1], frequencyHz, ifBandwidthHz, seconds };
    const onAnalyzer = (operation, ...links) => ({ wiring: nw.wire(links), actions: [operation.request(sweep)] });
    const { measureColdAndHot, measureNoise } = nw.operations;
    const source = onAnalyzer(measureColdAndHot, ["noiseSource.1", "analyzer.1"]);
    const amplifier = onAnalyzer(measureNoise, ["load1.1", "twoPortDut.1"], ["twoPortDut.2", "analyzer.1"]);
    return [
      nw.vnaCalibrationStep(plan, 2),
      nw.deviceStep(plan, 1),
      nw.enrStep,
      { title: "Calibrate the analyzer", reading: "analyzer", uses: ["enr"], ...source },
      { title: "Measure the amplifier's noise", reading: "output", uses: ["analyzer"], ...amplifier },
    ];
  },
  // With k·G·B = (hot − cold)/(Th − Ta), the analyzer receives Ta + (P − cold)/(k·G·B) = |S21|²·(Ta + Te) + |S22|²·Ta.
  analysis: (start) =>
    start.stage("noise figure", ({ enr, analyzer, dut, output }, context) => {
      const [[cold, hot], [power], room] = [analyzer.watts, output.watts, context.ambientK];
      const [gain, reflected] = [magnitudeSquared(dut.s, 1, 0), magnitudeSquared(dut.s, 1, 1)];
      const factor = pointwise(context.points, (p) => {
        const then = room[p] + analyzer.ambientOffsetK;
        const received = then + ((power[p] - cold[p]) * (enr[p] - then)) / (hot[p] - cold[p]);
        return 1 + ((received - reflected[p] * room[p]) / gain[p] - room[p]) / T0;
      });
      return nw.noiseFigure(factor, context);
    }),
});

export default nw.definePlugin({ name: "noisewave-plugin-analyzer-cold-source", methods: [analyzerColdSource] });
