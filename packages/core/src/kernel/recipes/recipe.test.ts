import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { codesOf, measure, repository, scratchFolder, testLab } from "../../../../../test/lab.support.js";
import { isInputError } from "../../index.js";

const HEAD = "method: coupler-free\nambient: 290 K\nnoiseBandwidth: 1 MHz\nuncertainty: off\n";
const DATA = "data:\n  dut: dut.s4p\n  receiverNoise: receivers.csv\n  outputNoise: outputs.csv\n";
/** ngspice's answer for coupler-free-textbook at 100 MHz. */
const NF_DB = JSON.parse(readFileSync(repository("reference/cases/coupler-free-textbook/expected.json"), "utf8"))
  .results.nfDb[0];

function run(recipe, edits = {}, from = "coupler-free-textbook") {
  const cwd = scratchFolder();
  cpSync(repository("reference", "cases", from), cwd, { recursive: true });
  writeFileSync(join(cwd, "recipe.yaml"), recipe);
  for (const [name, edit] of Object.entries(edits))
    writeFileSync(
      join(cwd, name),
      edit(() => readFileSync(join(cwd, name), "utf8")),
    );
  return measure(testLab({ cwd }), "recipe.yaml");
}

const shiftDb = (db) => (read) => read().replace(/,(-\d[\d.]*)/g, (_, dbm) => `,${Number(dbm) + db}`);
const billionLaughs = `a0: &a0 [x, x, x, x, x, x, x, x]\n${Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i}, `.repeat(8)}]`).join("\n")}`;

describe("bad input names the file, the line or key, and the remedy", () => {
  test.each([
    [
      "an unknown key",
      HEAD.replace("ambient", "ambiant") + DATA,
      /recipe.yaml, line 2: ambiant is not a known key. Did you mean "ambient"\?/,
    ],
    [
      "an unknown reading",
      HEAD + DATA.replace("outputNoise", "outputnoise"),
      /line 8: data.outputnoise is not a known key. Did you mean "outputNoise"/,
    ],
    ["a reading outside `data`", `${HEAD}dut: dut.s4p\n`, /line 5: dut is a reading: put it under `data`/],
    [
      "an option inside `data`",
      `${HEAD}data:\n  detectorTime: 1 s\n`,
      /line 6: data.detectorTime is not a reading: put it beside `method`/,
    ],
    [
      "an unknown file option",
      HEAD + DATA.replace("dut.s4p", "{ file: dut.s4p, port: [1] }"),
      /line 6: data.dut.port is not a known key. Did you mean "ports"/,
    ],
    [
      "an unknown method",
      HEAD.replace("coupler-free", "couplerfree") + DATA,
      /line 1: method: there is no method "couplerfree". Did you mean "coupler-free"/,
    ],
    [
      "a missing unit",
      HEAD.replace("1 MHz", "1000000") + DATA,
      /line 3: noiseBandwidth: 1000000 has no unit: write a frequency as in "100 MHz"/,
    ],
    [
      "a missing unit in a sweep",
      `${HEAD}sweep: { start: 100, stop: 500 MHz, points: 3 }`,
      /line 5: sweep.start: 100 has no unit/,
    ],
    [
      "a reversed sweep",
      `${HEAD}sweep: { start: 2 GHz, stop: 1 GHz, points: 3 }`,
      /sweep must have `stop` above `start`/,
    ],
    ["too many points", `${HEAD}sweep: { start: 1 GHz, stop: 2 GHz, points: 100000000 }`, /sweep.points.*100001/],
    ["no ambient", HEAD.replace("ambient: 290 K\n", "") + DATA, /ambient is missing: give the room's temperature/],
    [
      "no noise bandwidth",
      HEAD.replace("noiseBandwidth: 1 MHz\n", "") + DATA,
      /receivers.csv .* must state `noiseBandwidth`/,
    ],
    [
      "a missing reading",
      HEAD + DATA.replace("  dut: dut.s4p\n", ""),
      /data has no dut \(the amplifier's S-parameters\).*--bench/,
    ],
    [
      "unknown receiver noise",
      HEAD + DATA.replace("  receiverNoise: receivers.csv\n", ""),
      /own noise is unknown. Give `data.receiverNoise`/,
    ],
    ["a missing file", HEAD + DATA.replace("dut.s4p", "amp.s4p"), /line 6: data.dut: There is no file amp.s4p/],
    ["a port named twice", `${HEAD}ports: { input: [1, 2], output: [2, 4] }\n${DATA}`, /name a port twice/],
    [
      "one receiver of two",
      `${HEAD + DATA}  receivers: [rx.s1p]`,
      /line 9: data.receivers has 1 in its list, but needs 2/,
    ],
    [
      "one trace of two",
      HEAD + DATA.replace("outputs.csv", "{ file: outputs.csv, columns: [2] }"),
      /found 1 trace.*needs 2/,
    ],
    ["a Windows path in double quotes", HEAD + DATA.replace("dut.s4p", '"data\\dut.s4p"'), /line 6: .*single quotes/],
    [
      "a path whose backslash became a tab",
      HEAD + DATA.replace("dut.s4p", '"data\\test.s4p"'),
      /line 6: .*single quotes/,
    ],
    ["a repeated key", `${HEAD}ambient: 300 K\n${DATA}`, /line 5: .*unique/],
    [
      "a limit on no column",
      `${HEAD}limits: [{ column: nf, max: 5 }]\n${DATA}`,
      /limits\[0\].column: there is no column "nf". Did you mean "nfDb"/,
    ],
    [
      "a limit outside the band",
      `${HEAD}limits: [{ column: nfDb, max: 5, from: 1 GHz }]\n${DATA}`,
      /no measured frequency in its band/,
    ],
    [
      "a run that is not there",
      HEAD + DATA.replace("receivers.csv", "run:nope"),
      /data.receiverNoise: .* has no run "nope"/,
    ],
    ["aliases past the limit", HEAD + billionLaughs, /alias/],
    ["no keys", "just some text", /must hold lines of the form/],
  ])("%s", async (_, recipe, message) => {
    const error = await run(recipe).catch((caught) => caught);
    expect(error.message).toMatch(message);
    expect(isInputError(error)).toBe(true);
  });

  test("a wrong port count", async () => {
    const edits = { "amp.s2p": () => "# MHz S RI R 50\n100 0 0 3 0 0 0 0 0\n500 0 0 3 0 0 0 0 0\n" };
    await expect(run(HEAD + DATA.replace("dut.s4p", "amp.s2p"), edits)).rejects.toThrow(
      /amp.s2p has 2 ports, but this reading needs 4/,
    );
  });

  test("a band outside the S-parameters", async () => {
    const edits = { "dut.s4p": (read) => read().slice(0, read().indexOf("500000000")) };
    await expect(run(HEAD + DATA, edits)).rejects.toThrow(
      /dut.s4p \(data.dut\): it covers 100 MHz to 480 MHz, but the measurement needs 500 MHz/,
    );
  });

  test.each(["RBW;3000000.000000;Hz", "RBW;3000000,000000;Hz", "RBW;3 MHz;"])(
    "analyzer traces of different bandwidths: %s",
    async (line) => {
      const recipe = readFileSync(repository("reference/cases/export-signal-analyzer/recipe.yaml"));
      const edits = { "measurement-cold.DAT": (read) => read().replace(/RBW;.*;Hz/, line) };
      await expect(run(recipe, edits, "export-signal-analyzer")).rejects.toThrow(
        /is 3 MHz in measurement-cold.DAT, but 1 MHz in calibration-cold.DAT/,
      );
    },
  );

  test("noise readings on different sweeps", async () => {
    const edits = { "receivers.csv": (read) => read().replace("\n300000000", "\n301000000") };
    await expect(run(HEAD + DATA, edits)).rejects.toThrow(/receivers.csv .* no point at 300 MHz/);
  });

  test("a noise bandwidth so wrong that a load would be colder than the room", async () => {
    await expect(run(HEAD.replace("1 MHz", "10 MHz") + DATA)).rejects.toThrow(/less than the load's own noise/);
  });
});

describe("a doubtful input warns", () => {
  test("a port map that looks wrong, with the right one", async () => {
    const { warnings } = await run(HEAD + DATA, {}, "coupler-free-warm-room");
    expect(warnings.find(({ code }) => code === "port-map").message).toContain("input: [1, 3], output: [2, 4]");
  });

  test("weak output noise, and a noise figure below 0 dB", async () => {
    expect(codesOf(await run(HEAD + DATA))).toEqual(["low-cmrr", "method-bias"]);
    const codes = codesOf(await run(HEAD + DATA, { "outputs.csv": shiftDb(-7) }));
    expect(codes).toEqual(expect.arrayContaining(["low-output-noise", "negative-noise-figure"]));
  });

  test("receivers that are guessed behind a mismatched output", async () => {
    expect(codesOf(await run(HEAD + DATA, {}, "coupler-free-mismatched"))).toContain("receivers-guessed");
  });

  test.each([
    ["ambient-doubtful", HEAD.replace("290 K", "17 K") + DATA],
    ["same-trace-twice", HEAD + DATA.replace("receivers.csv", "outputs.csv")],
  ])("a slip that gives a plausible number: %s", async (code, recipe) => {
    expect(codesOf(await run(recipe))).toContain(code);
  });

  test("receivers whose readings contradict their noise parameters", async () => {
    const recipe = readFileSync(repository("reference/cases/coupler-mismatched/recipe.yaml"), "utf8");
    const slips = [recipe, recipe.replace("1 MHz", "2 MHz"), recipe.replace("rx3.s2p, rx4.s2p", "rx4.s2p, rx3.s2p")];
    const warned = [];
    for (const slip of slips)
      warned.push(codesOf(await run(slip, {}, "coupler-mismatched")).includes("receiver-noise-differs"));
    expect(warned).toEqual([false, true, true]);
  });

  test("a noise bandwidth that does not fit the file's header", async () => {
    const edits = { "outputs.csv": (read) => `IF Bandwidth,5000000\n${read()}` };
    expect(codesOf(await run(HEAD + DATA, edits))).toContain("noise-bandwidth-doubtful");
  });

  test("one bad point is null, and the rest is kept", async () => {
    const got = await run(HEAD + DATA, {
      "outputs.csv": (read) => read().replace(/\n120000000,[^,]*/, "\n120000000,9.91E37"),
    });
    expect(got.results.nfDb.map((x) => x === null)).toEqual(got.results.frequencyHz.map((hertz) => hertz === 120e6));
    expect(got.warnings.find(({ code }) => code === "reading-missing").message).toContain("120 MHz");
  });
});

describe("recipes as people type them", () => {
  const typed =
    `${HEAD.replace("290 K", "16.85\u00A0°C").replace("1 MHz", "0.001ghz")}${DATA.replace("dut.s4p", ".\\dut.s4p")}`.replaceAll(
      "\n",
      "\r\n",
    );
  const json = {
    method: "coupler-free",
    ambient: "290 K",
    noiseBandwidth: "1MHz",
    data: { dut: "dut.s4p", receiverNoise: "receivers.csv", outputNoise: "outputs.csv" },
  };
  test.each([
    ["UTF-8 with a byte-order mark", `\uFEFF${typed}`],
    ["UTF-16", Buffer.from(`\uFEFF${typed}`, "utf16le")],
    ["Windows-1252", Buffer.from(typed, "latin1")],
    ["JSON with tabs", JSON.stringify(json, null, "\t")],
    [
      "a file a trace",
      HEAD + DATA.replace("outputs.csv", "[{ file: outputs.csv, columns: [2] }, { file: outputs.csv, columns: [3] }]"),
    ],
  ])("%s", async (_, recipe) => {
    expect((await run(recipe)).results.nfDb[0]).toBeCloseTo(NF_DB, 3);
  });

  test("a serial number keeps its zeros", async () => {
    expect((await run(`${HEAD}tags: { serial: 0012, lot: 1.10 }\n${DATA}`)).tags).toEqual({
      serial: "0012",
      lot: "1.10",
    });
  });
});
