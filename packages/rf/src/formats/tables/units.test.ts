import { expect, test } from "vitest";
import { bytesOf, expectClose, refusal } from "../formats.support.js";
import { readEnr, readTable, readTraces } from "../index.js";

const read = (text, options = {}) => readTraces(bytesOf(text), { name: "a.csv", ...options });
const column = (heading, cell, options = {}) => read(`f (GHz);${heading}\n1;${cell}\n2;${cell}\n`, options);
const codes = ({ warnings }) => warnings.map(({ code }) => code);

test.each([
  ["P (W)", "1e-12"],
  ["p [W]", "1e-12"],
  ["dBm(out)", "-90"],
  ["P_dBm_cold", "-90"],
  ["powerDbm", "-90"],
  ["PdBm", "-90"],
  ["Power, in dBW", "-120"],
  ['"B,1"(DBM)', "-90"],
  ['"B,1" (dBm)', "-90"],
  ['"""B,1""(DBM)"', "-90"],
  ["v (V^2)", "5e-11"],
  ["v (µVpk)", "10"],
  ["v (uVrms)", "7.0710678119"],
  ["v (dB(µV))", "16.9897000434"],
  ["v (µV, 100 Ω)", "10"],
  ["v into 25 ohm (µV)", "5"],
  ["v (uV)", "(5+5j)"],
  ["v (uV)", "-5 - j5"],
  ["v (uV)", "7.0710678119 ∠ 30°"],
  ["P (dBm)", "-90.0 ± 0.2"],
  ["P", "-90.0 +/- 0.2 dBm"],
])("%s holding %s is 1 pW", (heading, cell) => {
  const got = column(heading, cell);
  expect([got.traces.length, got.perHertz, got.warnings]).toEqual([1, false, []]);
  expectClose([got.traces[0].watts[0] * 1e12], [1], 1e-9);
});

test.each([
  ["N (dBm/MHz)", "-90"],
  ["N (dBm)/MHz", "-90"],
  ["N [dBm/100kHz]", "-100"],
  ["N (dBm/(10 kHz))", "-110"],
  ["N dBm/kHz", "-120"],
  ["psd_dBm_per_MHz", "-90"],
  ["psd_dbm_hz", "-150"],
  ["psd_dbm_hz_cold", "-150"],
  ["psd_dBm_per_Hz_cold", "-150"],
  ["dBm/MHz cold", "-90"],
  ["N (dBm(1Hz))", "-150"],
  ["N (dBm Hz^-1)", "-150"],
  ["N (pW/MHz)", "1"],
  ["N (nV/√Hz)", "7.0710678119"],
  ["N [nV/rtHz]", "7.0710678119"],
  ["N (V/Hz^0.5)", "7.0710678119e-9"],
  ["en_nV_per_sqrtHz", "7.0710678119"],
  ["N (uV/sqrt(MHz))", "7.0710678119"],
  ["N (V²/Hz)", "5e-17"],
  ["N (dBµV/√Hz)", "-43.0102999566"],
  ["N (dBuV/MHz)", "16.9897000434"],
  ["N", "-90 dBm/MHz"],
])("%s holding %s is 1 aW/Hz", (heading, cell) => {
  const got = column(heading, cell);
  expect([got.perHertz, got.warnings]).toEqual([true, []]);
  expectClose([got.traces[0].watts[0] * 1e18], [1], 1e-9);
});

test("counts and plain decibels are relative, and a file's dB must be declared so", () => {
  expect(column("P (counts)", "4e9")).toMatchObject({
    relative: "counts",
    traces: [{ watts: Float64Array.of(4e9, 4e9) }],
  });
  expect(column("P (dBFS)", "-20").relative).toBe("dB");
  expectClose(column("P (dB)", "60", { unit: "dB" }).traces[0].watts, [1e6, 1e6], 1e-6);
  expect(refusal(() => column("P (dB)", "60"))).toMatch(/State `unit`/);
  expect(codes(column("P_lin", "2", { unit: "dBm" }))).toEqual(["unit-overridden"]);
  expect(codes(column("P (dB)", "60", { unit: "counts" }))).toEqual(["unit-overridden"]);
});

test.each([
  "P (dBµA)",
  "P_dBuA",
  "P (A/√Hz)",
  "P (mJy)",
  "P (steps)",
  "P in steps",
  "P_Jy",
  "P (mW/cm2)",
  "P_dBm_per_bin",
  "P [dBµV/m]",
])("%s is not passed over", (heading) => {
  expect(refusal(() => column(heading, "-90"))).toMatch(/State `unit`/);
  expect(codes(column(heading, "-90", { unit: "dBm" }))).toEqual([
    expect.stringMatching(/^unit-(overridden|unknown)$/),
  ]);
  expect(codes(column(`a (dBm);${heading}`, "-90;-80"))).toEqual(["ignored-column"]);
});

test.each([
  ["y-Unit;PPM;\nx-Unit;Hz;\n1;-90\n2;-90\n", { unit: "dBm" }],
  ["f;a\nHz;dBx\n1;-90\n2;-90\n", { unit: "dBm" }],
  ["f (Hz),a\n1,-90 foo\n2,-90 foo\n", { unit: "dBm" }],
  ["f (Hz);a;Unit\n1;-90;foo\n2;-90;foo\n", { unit: "dBm" }],
  ["f (rad/s);a (dBm)\n1;-90\n2;-90\n", { frequencyUnit: "Hz" }],
  ["f (bins);a (dBm)\n1;-90\n2;-90\n", { defaultFrequencyUnit: "Hz" }],
])("an unknown unit in %j is replaced aloud", (text, options) => {
  expect(codes(read(text, options))).toEqual([expect.stringMatching(/^unit-(overridden|unknown)$/)]);
});

test("a default frequency unit yields to the file's", () => {
  const first = (heading) => read(`${heading};a (dBm)\n5;-90\n`, { defaultFrequencyUnit: "MHz" }).frequencyHz[0];
  expect(["f", "F/GHz"].map(first)).toEqual([5e6, 5e9]);
});

test("a receiver's name keeps its column when its quotes are lost", () => {
  const text = "Freq(Hz),A,1(DB),A,1(DEG),B,1(DB),B,1(DEG)\n1e9,-90,5,-80,6\n";
  expectClose([read(text, { columns: ["B,1"], unit: "dBm" }).traces[0].watts[0] * 1e12], [10], 1e-9);
});

test.each([
  ["ENR_lin", "100"],
  ["ENRlin", "100"],
  ["enrLinear", "100"],
  ["ENR (ratio)", "100"],
  ["ENR [W/W]", "100"],
  ["Linear ENR", "100"],
  ["ENR/lin", "100"],
  ["ENR (lin.)", "100"],
  ["ENR [-]", "100"],
  ["ENR (times)", "100"],
  ["ENR (dB);Uncertainty", "20;0.1\n1;20;see note"],
  ["Thot (K)", "29290"],
  ["T_hot_K", "29290"],
  ["ENR (dB);ENR (lin)", "20;100"],
  ["ENR", "20 dB ± 0.1 dB"],
])("%s holding %s is an ENR of 20 dB", (heading, cell) => {
  const { enrDb, warnings } = readEnr(bytesOf(`f (GHz);${heading}\n1;${cell}\n`), { name: "a.csv" });
  expectClose(enrDb, [20]);
  expect(warnings).toEqual([]);
});

test("an ENR's uncertainty and reflections follow it when the rows are sorted", () => {
  const text = "2e9 15 0.2 0.05 180 0.04 -90\n1e9 16 0.1 0.02 90 0.03 0\n";
  const { uncertaintyDb, reflectionOn: on, reflectionOff: off } = readEnr(bytesOf(text), { name: "a.enr" });
  expectClose(
    [...uncertaintyDb, ...on.re, ...on.im, ...off.re, ...off.im],
    [0.1, 0.2, 0, -0.05, 0.02, 0, 0.03, 0, 0, -0.04],
  );
  const inCell = readEnr(bytesOf("f(GHz) ENR\n1 15.2 ± 0.15\n2 15.1 ± 0.25\n"), { name: "a.txt" });
  expectClose([...inCell.enrDb, ...inCell.uncertaintyDb], [15.2, 15.1, 0.15, 0.25]);
});

test("a heading in a comment may have every cell quoted", () => {
  const text = '"! DATA Freq","A","SA Blank"\n"! FREQ UNIT Hz"\n"! DATA UNIT dBm"\n"1","-90","0"\n';
  expect(read(text).traces.map(({ name }) => name)).toEqual(["A"]);
});

test("a date is no complex number", () => {
  expect(readTable(bytesOf("f (GHz),day,a\n1,3/14,2\n"), { name: "a.csv" }).columns.map(({ name }) => name)).toEqual([
    "a",
  ]);
});

test.each([
  ["RBW;3000000,000000;Hz", { filterHz: 3e6 }],
  ["VBW ,10000.0 ,AUTO ,RBW ,3000000.0 ,MAN", { filterHz: 3e6 }],
  ["Resolution Bandwidth:,3000,kHz", { filterHz: 3e6 }],
  ["# Span: 1 GHz  Res BW: 1,5 MHz  VBW: 3 kHz", { filterHz: 1.5e6 }],
  ['RBW (kHz),"2,5"', { filterHz: 2500 }],
  ["# rbw_khz=30, att=10, preamp=on", { filterHz: 3e4, attenuationDb: 10, preamplifier: "on" }],
  ["! IFBW 1,000,000 Hz", { filterHz: 1e6 }],
  ["# RBW 100k", { filterHz: 1e5 }],
  ["Ref ,-50.00dBm ,Ref Offset ,-2.500000", { offsetDb: -2.5 }],
  ["Freq Offset;5;Hz\nTrace Math Offset,3,0\nFrequency Offset,7", {}],
  [
    "Level Offset;10,5;dB\nRf Att;20;dB\nEl Att;5;dB",
    { offsetDb: 10.5, attenuationDb: 20, electronicAttenuationDb: 5 },
  ],
  ["Input Atten,Auto,6\nExt Gain,20", { attenuationDb: 6, externalGainDb: 20 }],
  ["PreAmp State,Off\nPreAmp Band,Low", { preamplifier: "off" }],
  ["Preamplifier;30;dB", { preamplifier: "30 dB" }],
  ["Input Z Correction,50\nImpedance,75Ω", { impedanceOhm: 75 }],
])("the header %j", (header, setup) => {
  expect(read(`${header}\nf (GHz),a (dBm)\n1,-90\n2,-90\n3,-90\n`).setups).toEqual([setup]);
  expect(read(`${header}\nNo,f (GHz),a (dBm)\n1,1,-90\n2,2,-90\n3,3,-90\n4,4,-90\n`).setups).toEqual([setup]);
});

test("a detector is found in the middle of a row", () => {
  expect(codes(read("Sweep,Auto,Detector,Peak,Count,1\nf (GHz),a (dBm)\n1,-90\n"))).toEqual(["peak-detector"]);
});
