import { expect, test } from "vitest";
import { bytesOf, refusal } from "../formats.support.js";
import { readEnr } from "./enr.js";

test.each([
  ["a.enr", "# note\n[Filetype ENR]\n[Version 1.0]\n[Serialnumber 123]\n0.01 GHz, 15.31 dB\n2000MHz 14.9\n"],
  ["a.enr", "[Filetype ENR]\n\n! Frequency ENR\n! Hz dB\n10000000 15.31000\n2e+009 14.90000\n"],
  ["a.txt", "[Filetype ENR]\n10000000, 15.31, 0.2, 0.02, -45, 0.03, 12\n2 ghz 14.9 dB 0.2\n"],
  ["a.enr", "10000000 15,31\n2000000000 14,9\n"],
  ["a.csv", "Frequency (GHz),Uncertainty (dB),ENR (dB)\n2,0.2,14.9\n0.01,0.2,15.31\n"],
  ["a.csv", "Source 346B\nFreq MHz;ENR\n10;15,310\n2000;14,900\n"],
])("reads %s holding %j", (name, text) => {
  const { uncertaintyDb, ...table } = readEnr(bytesOf(text), { name });
  expect(uncertaintyDb).toEqual(/0\.2\b/.test(text) ? Float64Array.of(0.2, 0.2) : undefined);
  expect(table).toEqual({
    frequencyHz: Float64Array.of(1e7, 2e9),
    enrDb: Float64Array.of(15.31, 14.9),
    warnings: [],
  });
});

test.each([
  ["a.csv", "10,15.3\n2000,14.9\n", /line 1: .*`frequencyUnit/],
  ["a.enr", "0.01,15.3\n2,14.9\n", /line 1: .*`frequencyUnit/],
  ["a.csv", "f (MHz),ENR (K)\n10,33.9\n", /line 2: the ENR is in "K"/],
  ["a.csv", "f (MHz),Thot\n10,10000\n", /line 2: an ENR of 10000 dB/],
  ["a.csv", "f (MHz),ENR\n10,\n20,15\n", /line 2: the ENR is missing/],
  ["a.csv", "f (MHz),ENR\n10,about 15\n20,15\n", /line 2: "about 15" is not a number/],
  ["a.csv", "f (MHz),ENR\n10 15\n20,15\n30,15\n40,15\n50,15\n60,15\n", /line 2: /],
  ["a.csv", "f (MHz),ENR 2023,ENR 2024\n10,15,15.1\n", /`columns`: 2 "ENR 2023", 3 "ENR 2024"/],
])("refuses %s holding %j", (name, text, message) => {
  expect(refusal(() => readEnr(bytesOf(text), { name }))).toMatch(message);
});

test.each(["ENR [1]", "ENR (not dB)"])("%s is a plain ratio", (heading) => {
  const bytes = new TextEncoder().encode(`Frequency (MHz),${heading}\n100,10\n200,31.6228\n`);
  expect([...readEnr(bytes, { name: "enr.csv" }).enrDb]).toEqual([10, expect.closeTo(15, 4)]);
});
