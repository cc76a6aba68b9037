import { expect, test } from "vitest";
import { edited, fileChoices, fromText, valuesOf } from "./draft.js";

const edit = (text, key, value, path = "a.yaml") => edited({ text, path }, key, value);

test("an edit keeps comments, and leaves no empty group", () => {
  const text = "# Lot A7\nmethod: coupler # the usual\n";
  const added = edit(text, ["data", "dut"], "a.s4p");
  expect(added).toBe(`${text}data:\n  dut: a.s4p\n`);
  expect(edit(added, ["data", "dut"], undefined)).toBe(text);
});

test("an edit makes the groups and lists that it needs, and JSON stays JSON", () => {
  expect(valuesOf(edit("limits:\n", ["limits", 0, "max"], 5))).toEqual({ limits: [{ max: 5 }] });
  expect(valuesOf(edit("", ["method"], "coupler"))).toEqual({ method: "coupler" });
  expect(JSON.parse(edit('{"a": 1}', ["b", "c"], "5 K", "a.json"))).toEqual({ a: 1, b: { c: "5 K" } });
});

test("typed text becomes the value that was meant", () => {
  const typed = ["41", "5 dB", "a: b.csv", "[a.csv, b.csv]", "[a", "{ serial: 0042 }", " "];
  const meant = [41, "5 dB", "a: b.csv", ["a.csv", "b.csv"], "[a", { serial: "0042" }, undefined];
  expect(typed.map((text) => fromText(text, false))).toEqual(meant);
  expect(fromText("41", true)).toBe("41");
});

test("files are offered by their path from the recipe", () => {
  const project = { dropped: [{ name: "c.csv" }], dataFiles: ["b.csv", "lot/a.csv"] };
  expect(fileChoices("lot/r.yaml", project)).toEqual([".dropped/c.csv", "a.csv", "../b.csv"]);
});
