import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { runJson } from "@noisewave/core";
import { expect, test } from "vitest";
import { editedCase, networkOf, worst } from "../../../test/edited-case.support.js";
import { testLab } from "../../../test/lab.support.js";
import { messagesOf, PARAMETERS } from "./pull.support.js";

/** Runs the case as it now is, and writes its files beside it. */
async function withFiles(spoilt) {
  const outcome = await testLab().run(spoilt.path("recipe.yaml")).done;
  for (const [name, text] of Object.entries(outcome.result.files)) writeFileSync(spoilt.path(name), text);
  return { ...runJson(outcome), names: Object.keys(outcome.result.files) };
}

/** At 2.4 GHz all the outputs read 4 dB low, which leaves Fmin under 1. */
function unphysicalAtOnePoint() {
  const spoilt = editedCase("sourcepull-textbook");
  for (let n = 1; n <= 7; n++)
    spoilt.traces(`s0${n}-outputs.csv`, (row, p) => row.map((dbm) => dbm - (p === 2 ? 4 : 0)));
  return spoilt;
}

test("an unphysical fit is null with a warning, keeps its diagnostics, and is not in the file", async () => {
  const spoilt = unphysicalAtOnePoint();
  const got = await withFiles(spoilt);
  for (const column of [...PARAMETERS, "nfDb", "yOptRe", "nfMinDbU95"]) {
    expect(got.results[column].map((value) => value === null)).toEqual([false, false, true, false, false, false]);
  }
  expect(messagesOf(got, "unphysical-fit")).toEqual([expect.stringMatching(/unphysical, with .*At 2.4 GHz/)]);
  expect(got.results.physical).toEqual([1, 1, 0, 1, 1, 1]);
  expect(got.results.stateNfDb3[2]).not.toBeNull();
  expect(readFileSync(spoilt.path("noisewave-amplifier.s2p"), "utf8")).not.toMatch(/^2400000000|NaN/m);
});

test("the receivers' files stand in for their pass", async () => {
  const spoilt = editedCase("sourcepull-textbook");
  const { names } = await withFiles(spoilt);
  expect(names).toEqual(["noisewave-amplifier.s2p", "noisewave-receiver3.s2p", "noisewave-receiver4.s2p"]);
  spoilt.replace("recipe.yaml", /receiverNoise: \S+ /g, "");
  spoilt.replace("recipe.yaml", /rx(\d).s1p/g, "noisewave-receiver$1.s2p");
  const again = await withFiles(spoilt);
  for (const column of PARAMETERS) expect(worst(again.results[column], spoilt.truth[column])).toBeLessThan(1e-4);
  expect(again.names).toEqual(["noisewave-amplifier.s2p"]);
});

const PEER = `
import json, sys, numpy, numpy.typing
for alias in (complex, float, int, bool): vars(numpy).setdefault(alias.__name__, alias)
import skrf
if len(sys.argv) > 1:
    n = skrf.Network(sys.argv[1])
    gamma = (n.z_opt - 100) / (n.z_opt + 100)
    parts = dict(frequencyHz=n.f, ohm=n.z0[0], nfMinDb=n.nfmin_db, rnOhm=n.rn, gammaOptRe=gamma, gammaOptIm=gamma.imag, sdd21Re=n.s[:, 1, 0])
    print(json.dumps({name: [float(x) for x in part.real] for name, part in parts.items()}))
`;

test("scikit-rf reads the same numbers back, at 100 Ω", { timeout: 120_000 }, async ({ skip }) => {
  const pythons = [process.env.PYTHON ?? "python3", "/usr/bin/python3"];
  const python = pythons.find((command) => spawnSync(command, ["-c", PEER]).status === 0);
  if (!python) {
    console.log("Skipped: no Python with scikit-rf was found.");
    return skip();
  }
  const spoilt = unphysicalAtOnePoint();
  const { results } = await withFiles(spoilt);
  const { stdout, stderr } = spawnSync(python, ["-c", PEER, spoilt.path("noisewave-amplifier.s2p")], {
    encoding: "utf8",
  });
  expect(stdout, stderr).toContain("{");
  const read = JSON.parse(stdout.slice(stdout.lastIndexOf("{")));
  expect(read.ohm).toEqual([100, 100]);
  for (const column of ["frequencyHz", ...PARAMETERS]) {
    expect(worst(read[column], results[column].toSpliced(2, 1)), column).toBeLessThan(1e-8);
  }
  const [{ s }] = networkOf(spoilt.path("dut.s4p"));
  expect(read.sdd21Re[0]).toBeCloseTo((s[2][0][0] - s[2][1][0] - s[3][0][0] + s[3][1][0]) / 2, 9);
});
