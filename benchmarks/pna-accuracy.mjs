// Each method that reads noise on a VNA, on the simulated PNA and ZVA with one recipe, against ngspice's figure.
// usage, after a build: node benchmarks/pna-accuracy.mjs
import { withLab } from "./scratch-lab.mjs";
import { accuracyOf, runSeeds } from "./simulated-runs.mjs";

const SETTINGS = { ambient: "296.5 K", ifBandwidth: "1 MHz", detectorTime: "250 ms", uncertainty: "off" };
const UHF = { sweep: { start: "100 MHz", stop: "500 MHz", points: 3 } };
const PULL = { sweep: { start: "2 GHz", stop: "3 GHz", points: 2 }, strategy: "swept", states: 8 };
const MATRIX = { sweep: { start: "200 MHz", stop: "400 MHz", points: 2 }, sources: "switch" };
const RUNS = [
  ["uhf-noisy-tail", "nfDb", { method: "coupler", ...UHF }],
  ["uhf-noisy-tail", "nfDb", { method: "correlation", ...UHF }],
  ["uhf-high-cmrr", "nfDb", { method: "coupler-free", ...UHF }],
  ["uhf-two-port", "nfDb", { method: "cold-source", ...UHF }],
  ["s-band-two-port", "nfMinDb", { method: "sourcepull-two-port", ...PULL }],
  ["s-band", "nfMinDb", { method: "sourcepull-couplers", ...PULL }],
  ["s-band", "nfMinDb", { method: "sourcepull", correlation: "measured", ...PULL }],
  ["uhf-noisy-tail", "nfDb", { method: "noise-matrix", ...MATRIX }],
];

await withLab(async (lab) => {
  const labWith = (vna) => ({
    run: (recipe, { bench }) => lab.run(recipe, { bench: { virtual: { ...bench.virtual, vna } } }),
  });
  for (const [dut, column, recipe] of RUNS) {
    const figures = [];
    for (const vna of ["pna", "zva"]) {
      const run = { dut, columns: [column], recipe: { ...recipe, ...SETTINGS } };
      const { points, failures } = await runSeeds(labWith(vna), run, { seeds: 1, errors: "none" });
      if (failures.length > 0) throw new Error(failures[0]);
      figures.push(`${vna} ${accuracyOf(points[column]).rms.toFixed(3)} dB`);
    }
    console.log(`RMS error of ${column}, ${recipe.method} on ${dut}: ${figures.join(", ")}`);
  }
});
