// How often `noisewave verify` passes a sound simulated bench, and one whose noise bandwidth is 0.5 dB off.
// usage, after a build: node benchmarks/verify.mjs [SEEDS]
import { withLab } from "./scratch-lab.mjs";

const SEEDS = Number(process.argv[2] ?? 100);
/** The command's defaults. */
const RECIPE = {
  method: "verify",
  sweep: { start: "100 MHz", stop: "500 MHz", points: 11 },
  ambient: "23 °C",
  detectorTime: "500 ms",
  uncertainty: "off",
};
const BENCHES = [
  ["vna", {}],
  ["vna", { noiseBandwidth: "0.5 dB" }],
  ["analyzer", {}],
];

await withLab(async (lab) => {
  for (const [instrument, flaws] of BENCHES) {
    const missed = {};
    let passed = 0;
    for (let seed = 1; seed <= SEEDS; seed++) {
      const bench = { virtual: { errors: "realistic", seed, flaws } };
      const { verdict } = (await lab.run({ ...RECIPE, instrument }, { bench }).done).result;
      if (verdict.outcome === "pass") passed++;
      for (const { column, outcome } of verdict.limits)
        if (outcome !== "pass") missed[column] = (missed[column] ?? 0) + 1;
    }
    console.log(
      `${instrument}, flaws ${JSON.stringify(flaws)}: ${passed} of ${SEEDS} pass; missed ${JSON.stringify(missed)}`,
    );
  }
});
