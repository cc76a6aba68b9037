import { BOLTZMANN, pointwise, real } from "@noisewave/rf";
import { describe, expect, test } from "vitest";
import { codesOf, measure, scratchFolder, testLab } from "../../../../../test/lab.support.js";
import { defineMethod, inDb, network, noisePower, primary, runJson } from "../../index.js";

const db = (label) => ({ label, unit: "dB", headline: true });

/** A third party's method, with no code for uncertainty. */
const plain = defineMethod({
  name: "plain",
  about: "Powers and their ratios",
  readings: {
    first: primary(noisePower("two powers", 2)),
    second: noisePower("the same receivers again", 2),
    line: network("a line", { ports: { input: 1, output: 1 } }),
  },
  columns: {
    powerDb: db("Power"),
    againDb: db("Same receiver"),
    acrossDb: db("Other receiver"),
    togetherDb: db("Coherent"),
    roomK: { label: "Room", unit: "K" },
    match: { label: "Re S11", unit: "" },
    cutDb: db("Cut"),
  },
  analysis: (start) =>
    start
      .stage("ratios", ({ first, second, line }, { points, ambientK, fluctuateTogether }) => {
        const ratio = (a, b) => inDb(pointwise(points, (p) => a[p] / b[p]));
        fluctuateTogether(second, () => pointwise(points, () => 0.75));
        return {
          powerDb: inDb(first.watts[0].map((watts) => watts / (BOLTZMANN * first.noiseBandwidthHz))),
          againDb: ratio(first.watts[0], second.watts[0]),
          acrossDb: ratio(...first.watts),
          togetherDb: ratio(...second.watts),
          roomK: ambientK,
          match: real(line.s),
        };
      })
      .stage("cut", ({ powerDb, roomK }, { discard }) => {
        discard("too-warm", "Too warm.", (p) => roomK[p] > 301);
        return { cutDb: powerDb };
      }),
});

const NONE = {
  radiometer: "0 %",
  sourcePower: "0 dB",
  receiverPower: "0 dB",
  noiseBandwidth: "0 %",
  reflection: 0,
  traceNoise: 0,
  transmission: "0 dB",
  transmissionPhase: "0 deg",
  ambient: "0 K",
  connectors: "0 dB",
  linearity: "0 dB",
  drift: "0 dB",
};
const PERCENT_DB = 0.1 / Math.LN10;
const POWER_DB = 10 * Math.log10(1e-13 / (BOLTZMANN * 1e6));

function setUp(uncertainty, more = {}) {
  const cwd = scratchFolder({
    "p.csv": "Frequency (MHz),a (dBm),b (dBm)\n100,-100,-100\n200,-100,-100\n",
    "line.s2p": "# MHz S RI R 50\n100 0 0 1 0 1 0 0 0\n200 0 0 1 0 1 0 0 0\n",
  });
  const lab = testLab({ cwd, plugins: [{ name: "third-party", methods: [plain] }] });
  const recipe = {
    method: "plain",
    ambient: "300 K",
    noiseBandwidth: "1 MHz",
    data: { first: "p.csv", second: "p.csv", line: "line.s2p" },
    uncertainty,
    ...more,
  };
  return { lab, recipe };
}

async function widths(sizes, more = {}) {
  const { lab, recipe } = setUp({ ...NONE, ...sizes, trials: 20_000 }, more);
  const { results } = await measure(lab, recipe);
  return (column) => results[`${column}U95`][1] / 1.96;
}

const expectNear = (got, wanted) => expect(Math.abs(got / wanted - 1)).toBeLessThan(0.03);

describe("a 95 % half-width is 1.96 standard deviations of the closed form", () => {
  test("radiometer noise is 1/√(B·τ), new in each reading, and shared as far as traces are coherent", async () => {
    const sigma = await widths({ radiometer: undefined }, { detectorTime: "10 ms" });
    expectNear(sigma("powerDb"), PERCENT_DB);
    expectNear(sigma("againDb"), Math.SQRT2 * PERCENT_DB);
    expectNear(sigma("togetherDb"), Math.sqrt(2 * (1 - 0.75)) * PERCENT_DB);
  });

  test("a receiver's gain cancels against itself, and not against the other receiver", async () => {
    const sigma = await widths({ receiverPower: "0.1 dB" });
    expectNear(sigma("acrossDb"), Math.SQRT2 * 0.1);
    expect(sigma("againDb")).toBeLessThan(1e-9);
  });

  test("the sensor and the noise bandwidth move every reading alike", async () => {
    const sigma = await widths({ sourcePower: "0.04 dB", noiseBandwidth: "1 %" });
    expectNear(sigma("powerDb"), Math.hypot(0.04, PERCENT_DB));
    expect(sigma("acrossDb")).toBeLessThan(1e-9);
  });

  test("the room, the directivity and the trace noise", async () => {
    const sigma = await widths({ ambient: "0.2 K", reflection: 0.004, traceNoise: 0.003 });
    expectNear(sigma("roomK"), 0.2);
    expectNear(sigma("match"), 0.005);
  });
});

test("it is seeded, and `off` skips it", async () => {
  const run = ({ lab, recipe }) => measure(lab, recipe).then(({ results }) => results.powerDbU95);
  expect(await run(setUp({}))).toEqual(await run(setUp({})));
  expect(await run(setUp({ seed: 2 }))).not.toEqual(await run(setUp({})));
  expect(await run(setUp("off"))).toBeUndefined();
});

test("unphysical trials are counted and reported", async () => {
  const { lab, recipe } = setUp({ ambient: "1 K", trials: 10_000 });
  const got = await measure(lab, recipe);
  // One standard deviation up: 15.9 % of a normal distribution.
  expect(got.uncertainty.unphysicalTrials[0] / 10_000).toBeCloseTo(0.159, 1);
  expect(codesOf(got)).toContain("unphysical-trials");
});

test("a few unphysical trials are counted, and bring no warning", async () => {
  const { lab, recipe } = setUp({ ambient: "0.35 K", trials: 10_000 });
  const got = await measure(lab, recipe);
  // 2.86 standard deviations up: 0.21 % of a normal distribution.
  expect(got.uncertainty.unphysicalTrials[0]).toBeGreaterThan(5);
  expect(codesOf(got)).not.toContain("unphysical-trials");
});

test("the budget ranks the influences by their closed forms", async () => {
  const { lab, recipe } = setUp({
    ...NONE,
    sourcePower: "0.03 dB",
    receiverPower: "0.04 dB",
    ambient: "0.1 K",
    trials: 20_000,
  });
  await lab.run(recipe).done;
  const { column, contributions, u95 } = await lab.budget("last");
  expect([column, ...contributions.map(({ name }) => name)]).toEqual(["powerDb", "receiverPower", "sourcePower"]);
  expectNear(u95, 1.96 * 0.05);
  expect(contributions[0].share).toBeCloseTo(0.64, 1);
});

describe("with a half-width of 0.196 dB", () => {
  const SIZES = { ...NONE, sourcePower: "0.1 dB" };

  test.each([
    ["pass", { max: POWER_DB + 0.25 }],
    ["inconclusive", { max: POWER_DB + 0.15 }],
    ["inconclusive", { max: `${POWER_DB - 0.15} dB` }],
    ["fail", { max: POWER_DB - 0.25 }],
    ["fail", { min: POWER_DB + 0.25, from: "150 MHz" }],
    ["fail", { column: "powerDbU95", max: 0.1 }],
  ])("the verdict is %s for %o", async (outcome, limit) => {
    const { lab, recipe } = setUp(SIZES, {
      limits: [
        { column: "powerDb", min: 0 },
        { column: "powerDb", ...limit },
      ],
    });
    const { verdict } = await measure(lab, recipe);
    expect([verdict.outcome, verdict.limits[0].outcome]).toEqual([outcome, "pass"]);
  });

  test.each([
    [0.2, true],
    [0.35, false],
  ])("runs %f dB apart agree: %s", async (gapDb, agree) => {
    const { lab, recipe } = setUp(SIZES);
    const first = await measure(lab, recipe);
    const second = runJson(await lab.reanalyze(first.run, { noiseBandwidth: `${10 ** (-gapDb / 10)} MHz` }).done);
    const comparison = await lab.compare(first.run, second.run);
    expect(comparison.columns.powerDb.meanDifference).toBeCloseTo(gapDb, 6);
    expect([second.parent, comparison.agree]).toEqual([first.run, agree]);
  });
});
