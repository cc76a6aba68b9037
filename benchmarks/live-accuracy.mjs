// Each noise-figure method on the virtual bench against ngspice's figure: 41 points at 5 MHz and 50 ms, no systematic errors.
// usage, after a build: node benchmarks/live-accuracy.mjs
import { withLab } from "./scratch-lab.mjs";
import { accuracyOf, runSeeds } from "./simulated-runs.mjs";

const SETTINGS = {
  sweep: { start: "100 MHz", stop: "500 MHz", points: 41 },
  ambient: "296.5 K",
  ifBandwidth: "5 MHz",
  detectorTime: "50 ms",
  uncertainty: "off",
};
const RUNS = [
  ["uhf-high-cmrr", { method: "coupler-free" }],
  ["uhf-noisy-tail", { method: "coupler-free" }],
  ["uhf-low-cmrr", { method: "coupler" }],
  ["uhf-noisy-tail", { method: "coupler" }],
  ["uhf-high-cmrr", { method: "two-coupler", model: "fully-differential" }],
  ["uhf-two-port", { method: "y-factor" }],
  ["uhf-two-port", { method: "cold-source" }],
];

await withLab(async (lab) => {
  for (const [dut, recipe] of RUNS) {
    const { points, failures } = await runSeeds(
      lab,
      { dut, columns: ["nfDb"], recipe: { ...recipe, ...SETTINGS } },
      { seeds: 5, errors: "none" },
    );
    if (failures.length > 0) throw new Error(failures[0]);
    const { meanError, rms } = accuracyOf(points.nfDb);
    console.log(
      `${recipe.method} on ${dut}: mean error ${meanError.toFixed(3)} dB, scatter ${Math.sqrt(rms ** 2 - meanError ** 2).toFixed(3)} dB`,
    );
  }
});
