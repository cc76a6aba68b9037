import { describe, expect, onTestFinished, test } from "vitest";
import { codesOf, command, mean, measure, scratchFolder, testLab } from "../../../test/lab.support.js";
import { serveVirtualBench } from "../../virtual-bench/src/index.js";
import { pad } from "./pad.js";

/** Of the simulated ZVA. */
const TRUE_RATIO = 0.87;

const RECIPE = {
  method: "verify",
  sweep: { start: "100 MHz", stop: "500 MHz", points: 5 },
  ambient: "296.5 K",
  detectorTime: "2 s",
  uncertainty: "off",
};
const verified = (virtual, changes = {}) => measure(testLab(), { ...RECIPE, ...changes }, { virtual });
const failed = ({ verdict }) => verdict.limits.filter(({ outcome }) => outcome !== "pass").map(({ column }) => column);

describe.each(["vna", "analyzer"])("on the %s", (instrument) => {
  test("a realistic bench passes", async () => {
    const got = await verified({ errors: "realistic" }, { instrument });
    expect(got.verdict.outcome).toBe("pass");
    expect(codesOf(got)).toEqual(["simulated"]);
  });

  test("drift fails", async () => {
    const got = await verified({ flaws: { drift: "0.5 dB" } }, { instrument });
    expect(failed(got)).toEqual(["driftDb"]);
    expect(codesOf(got)).toContain("drifting");
  });

  test("a detector that is not linear fails", async () => {
    const got = await verified({ flaws: { nonLinearity: "-0.8 dB" } }, { instrument });
    expect(failed(got)).toContain("linearityDb");
    expect(got.results.linearityDb1[0]).toBeLessThan(0);
  });
});

test("0.5 dB of error in a VNA's noise bandwidth is measured, and fails", async () => {
  const got = await verified({ flaws: { noiseBandwidth: "0.5 dB" } });
  expect(failed(got)).toEqual(["knownNoiseErrorDb"]);
  expect(codesOf(got)).toContain("known-noise-wrong");
  expect(Math.abs(mean(got.results.knownNoiseErrorDb2) - 0.5)).toBeLessThan(0.03);
});

test("a compressed receiver does not pass, and the level to use is named", async () => {
  const got = await verified({ flaws: { compression: { receivers: "0.1 dB" } } });
  expect(got.verdict.outcome).not.toBe("pass");
  expect(got.warnings.find(({ code }) => code === "receiver-compressed").message).toContain("`tonePower: -");
});

test("an analyzer's noise bandwidth is calibrated away, unless it is far enough off to mean another fault", async () => {
  const got = await verified({ flaws: { noiseBandwidth: "5 dB" } }, { instrument: "analyzer" });
  expect(Math.abs(mean(got.results.knownNoiseErrorDb1))).toBeLessThan(0.03);
  expect(failed(got)).toEqual(["levelErrorDb"]);
});

test("settings that the driver does not switch off show on the open ports", async () => {
  const served = await serveVirtualBench(
    { flaws: { leftOver: { portExtension: "150 ps", deembedding: "1 dB" } } },
    { parts: [pad] },
  );
  onTestFinished(() => served.close());
  const { address } = served.addresses.find(({ role, transport }) => role === "vna" && transport === "socket");
  const vna = { driver: "rs-vna", address, noiseBandwidth: { ratio: TRUE_RATIO, sidebands: 2 }, leftOverCheck: false };
  const cwd = scratchFolder({ "bench.yaml": `${served.benchFile}instruments: ${JSON.stringify({ vna })}` });
  const got = await measure(testLab({ cwd }), RECIPE, "bench.yaml");
  expect(failed(got)).toEqual(expect.arrayContaining(["openDelayPs", "openReflectionDb"]));
  expect(codesOf(got)).toEqual(expect.arrayContaining(["port-extension", "port-loss"]));
  // The wave passes the loss twice. The de-embedded line is 200 ps long, and the first 2° at 500 MHz are 6 ps.
  expect(got.results.openReflectionDb1[4]).toBeCloseTo(2, 1);
  expect(Math.abs(got.results.openDelayPs1[4] + 150 + 200 - 6)).toBeLessThan(2);
});

test("without a pad, it says that linearity is not checked", async () => {
  const got = await verified({}, { instrument: "analyzer", pad: "none" });
  expect(codesOf(got)).toContain("linearity-unchecked");
  expect(got.verdict.limits.map(({ column }) => column)).toEqual(["levelErrorDb", "driftDb"]);
});

test("a pad's stated loss is used as it is", async () => {
  // The simulated pad has 10.14 dB.
  const got = await verified({}, { instrument: "analyzer", pad: "9.64 dB" });
  expect(Math.abs(mean(got.results.knownNoiseErrorDb1) + 0.5)).toBeLessThan(0.03);
});

test("a two-port VNA is checked on its receiver 2", async () => {
  expect((await verified({ vnaPorts: 2 }, { receiverPorts: [2] })).verdict.outcome).toBe("pass");
});

test("the command ends in pass or fail, and its lines give the true noise bandwidth", async () => {
  const cwd = scratchFolder({ "bench.yaml": "virtual: { flaws: { noiseBandwidth: 0.5 dB } }" });
  const bad = await command(["verify", "--points", "3", "--json"], { cwd });
  expect(bad.status).toBe(3);
  const { ok, benchLines } = JSON.parse(bad.stdout);
  expect(ok).toBe(false);
  const [, ratio] = /noiseBandwidth: \{ ratio: ([\d.]+), sidebands: 2 \}/.exec(benchLines);
  expect(Math.abs(10 * Math.log10(ratio / TRUE_RATIO) - 0.5)).toBeLessThan(0.04);

  const good = await command(["verify", "virtual", "--points", "3", "--instrument", "analyzer"], { cwd });
  expect(good.status).toBe(0);
  expect(good.stdout).toMatch(/For the bench file:\s+# An analyzer needs no line.*PASS\s*$/s);
});
