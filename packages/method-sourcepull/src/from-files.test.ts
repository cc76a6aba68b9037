import { describe, expect, test } from "vitest";
import { editedCase, worst } from "../../../test/edited-case.support.js";
import { codesOf, expectReferenceCase } from "../../../test/lab.support.js";
import { messagesOf, PARAMETERS, seriesOf } from "./pull.support.js";

const file = (state, name) => `s${String(state).padStart(2, "0")}-${name}`;

describe("against ngspice", () => {
  test.each([
    ["textbook", ["low-cmrr", "method-bias"]],
    ["transistors", ["method-bias"]],
    ["fixtures", ["low-cmrr", "method-bias"]],
    ["couplers", []],
    // An unknown match behind the tuner moves the states, which some trials do not survive.
    ["couplers-y-factor", ["unphysical-trials"]],
    ["two-port", []],
    ["two-port-y-factor", ["unphysical-trials"]],
  ])("sourcepull-%s holds, with every state", async (name, codes) => {
    const got = await expectReferenceCase(`sourcepull-${name}`);
    expect(codesOf(got)).toEqual(codes);
    expect(new Set(seriesOf(got, "stateUsed").flat())).toEqual(new Set([1]));
    expect(got.results.referenceOhm[0]).toBe(name.startsWith("two-port") ? 50 : 100);
    expect(Math.min(...got.results.rnOhmU95)).toBeGreaterThan(0.1);
  });

  test("Yopt and the noise figure at 100 Ω follow from ngspice's parameters", async () => {
    const spoilt = editedCase("sourcepull-textbook");
    const { results } = await spoilt.run("fit: lane\nuncertainty: off");
    const [nfMinDb, rn, re, im] = PARAMETERS.map((column) => spoilt.truth[column][0]);
    const [g, b] = [1 - re * re - im * im, -2 * im].map((part) => part / (100 * ((1 + re) ** 2 + im ** 2)));
    expect([results.yOptRe[0], results.yOptIm[0]]).toEqual([expect.closeTo(g, 7), expect.closeTo(b, 7)]);
    const factor = 10 ** (nfMinDb / 10) + (rn / 0.01) * ((0.01 - g) ** 2 + b ** 2);
    expect(results.nfDb[0]).toBeCloseTo(10 * Math.log10(factor), 4);
  });

  test("the computed cascade de-embeds the fixtures too, and needs none of the measured one", async () => {
    const spoilt = editedCase("sourcepull-fixtures");
    spoilt.replace("recipe.yaml", "s03-cascade", "s06-cascade");
    expect(
      worst((await spoilt.run("cascade: computed\nuncertainty: off")).results.rnOhm, spoilt.truth.rnOhm),
    ).toBeLessThan(0.01);
    expect(messagesOf(await spoilt.run(), "bad-state")[0]).toContain("state 3");
  });

  test("correcting coupled outputs port by port is wrong, and says so", async () => {
    const spoilt = editedCase("sourcepull-fixtures");
    spoilt.replace("recipe.yaml", "outputMismatch: coupled", "");
    expect(worst((await spoilt.run()).results.nfMinDb, spoilt.truth.nfMinDb)).toBeLessThan(0.002);
    const got = await spoilt.run("outputMismatch: per-port\nuncertainty: off");
    expect(worst(got.results.nfMinDb, spoilt.truth.nfMinDb)).toBeGreaterThan(0.05);
    expect(messagesOf(got, "outputs-coupled")[0]).toContain("outputMismatch: coupled");
  });
});

describe("a state that reads 3 dB high", () => {
  test.each(["outputs", "receivers"])("in the %s moves NFmin by under 0.02 dB, whichever it is", async (pass) => {
    const spoilt = editedCase("sourcepull-transistors");
    const clean = await spoilt.run();
    for (let state = 1; state <= 15; state += pass === "outputs" ? 1 : 4) {
      const shift = (db) => spoilt.traces(file(state, `${pass}.csv`), (row) => row.map((dbm) => dbm + db));
      shift(3);
      const got = await spoilt.run();
      shift(-3);
      expect(worst(got.results.nfMinDb, clean.results.nfMinDb)).toBeLessThan(0.02);
      const named = expect.stringContaining(`state ${state} (${file(state, pass)}`);
      expect(messagesOf(got, "bad-state")).toEqual(pass === "outputs" ? [named] : [named, named]);
    }
  });

  test("is left out only where it is bad, also in the intervals, and not by `fit: lane`", async () => {
    const spoilt = editedCase("sourcepull-two-port");
    const clean = await spoilt.run("");
    spoilt.traces(file(4, "output.csv"), ([dbm], p) => [dbm + (p === 2 ? 3 : 0)]);
    const got = await spoilt.run("");
    expect(got.results.stateUsed4).toEqual([1, 1, 0, 1, 1, 1]);
    expect(got.results.stateResidualDb4[2]).toBeGreaterThan(3);
    expect(messagesOf(got, "bad-state")[0]).toContain("At 2.4 GHz");
    expect(got.results.nfMinDbU95[2] / clean.results.nfMinDbU95[2]).toBeCloseTo(1, 1);
    const lane = await spoilt.run("fit: lane\nuncertainty: off");
    expect(lane.results.stateUsed4[2]).toBe(1);
    expect(codesOf(lane)).toContain("poor-fit");
  });
});

describe("bad input", () => {
  test.each([
    [/^ {2}- \{tuner: s0[4-9].*\n/gm, "", /has 3 in its list.*at least four distinct/],
    [/s0[4-9]/g, "s03", /fewer than four distinct states/],
    [", outputNoise: s05-output.csv", "", /data.states\[4\] has no `outputNoise`/],
    [/receiverNoise: \S+ /g, "", /receivers' own noise is unknown/],
    ["noiseBandwidth: 1 MHz", "noiseBandwidth: 10 MHz", /receiver 3 are far from physical/],
  ])("%s as %s is refused", async (from, to, reason) => {
    const spoilt = editedCase("sourcepull-two-port");
    spoilt.replace("recipe.yaml", from, to);
    await expect(spoilt.run()).rejects.toThrow(reason);
  });

  test("one probe depth is one circle", async () => {
    const spoilt = editedCase("sourcepull-transistors");
    spoilt.replace("recipe.yaml", /^ {2}- \{tuner: s(?!02|05|08|11|14).*\n/gm, "");
    await expect(spoilt.run()).rejects.toThrow(/lie on one circle/);
  });

  test("hot and cold readings need the ENR table", async () => {
    const spoilt = editedCase("sourcepull-two-port-y-factor");
    spoilt.replace("recipe.yaml", /^ {2}enr: .*\n/m, "");
    await expect(spoilt.run()).rejects.toThrow(/give `data.enr`/);
  });

  test("files of power cannot give a measured correlation or cascade", async () => {
    const spoilt = editedCase("sourcepull-textbook");
    await expect(spoilt.run("correlation: measured")).rejects.toThrow(/coherent receivers/);
    await expect(spoilt.run("cascade: measured")).rejects.toThrow(/has no `cascade`/);
  });

  test("receivers of unknown match bring a warning", async () => {
    const spoilt = editedCase("sourcepull-two-port");
    spoilt.replace("recipe.yaml", /^ {2}receivers: .*\n/m, "");
    expect(codesOf(await spoilt.run())).toContain("receivers-guessed");
  });
});
