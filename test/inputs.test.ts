// Small made-up files in the layouts that users bring. `expected.json` gives each one's command and right answer.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isInputError } from "@noisewave/core";
import { expect, test } from "vitest";
import { inspectFile } from "../apps/runner/src/inspection.js";
import { command, measure, repository, scratchFolder, testLab } from "./lab.support.js";

const FOLDER = repository("test", "fixtures", "inputs");
const FILES = readdirSync(FOLDER).map((name) => [name, readFileSync(join(FOLDER, name), "utf8")]);
const CASES = Object.entries(JSON.parse(readFileSync(join(FOLDER, "expected.json"), "utf8")));

const isTable = (name) => /\.(csv|dat)$/i.test(name) && name !== "qucs.dat";
const outsideQuotes = (text, change) =>
  text.replace(/"[^"]*"|[^"]+/g, (part) => (part[0] === '"' ? part : change(part)));

function separatedBy(separator, text, name) {
  if (!isTable(name)) return text;
  const own = name === "counts.dat" ? " " : text.includes(";") ? ";" : ",";
  return outsideQuotes(text, (part) => part.replaceAll(own, separator));
}

const SAVED_AS = {
  "in UTF-16 with CRLF": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "with a byte-order mark and CR": (text) => `\uFEFF${text.replaceAll("\n", "\r")}`,
  "in Windows-1252": (text) => Buffer.from(text.replace("Ω", " Ohm"), "latin1"),
  "in upper case": (text) => text.toUpperCase(),
  "in lower case": (text) => text.toLowerCase(),
  "with tabs": (text, name) => separatedBy("\t", text, name),
  "with semicolons": (text, name) => separatedBy(";", text, name),
  "with decimal commas": (text, name) =>
    isTable(name) ? separatedBy(";", text, name).replace(/(?<=\d)\.(?=\d)/g, ",") : text,
};

async function answerOf([verb, file, , unit], cwd, lab) {
  try {
    if (verb === "run") return await measure(lab, join(cwd, file));
    const { details, warnings } = inspectFile(readFileSync(join(cwd, file)), file, { unit });
    return { ...details(), warnings };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { refused: error.message.replaceAll(file, "") };
  }
}

function expectAnswer(answer, { values = {}, warning, refusal }) {
  if (refusal) return expect(answer.refused).toMatch(new RegExp(refusal, "i"));
  expect(answer.refused).toBeUndefined();
  if (warning) expect(answer.warnings.map(({ message }) => message).join()).toMatch(warning);
  for (const [path, wanted] of Object.entries(values)) {
    const got = path.split(".").reduce((inner, key) => inner?.[key], answer);
    if (typeof wanted === "number") expect(Math.abs(got / wanted - 1), `${path} is ${got}`).toBeLessThan(3e-3);
    else expect(got, path).toBe(wanted);
  }
}

const savedAs = (save) =>
  scratchFolder(
    Object.fromEntries(FILES.map(([name, text]) => [name, /\.(yaml|json)$/.test(name) ? text : save(text, name)])),
  );

test.each(CASES)("%s", async (_, { args, answer }) => {
  expectAnswer(await answerOf(args, FOLDER, testLab()), answer);
});

test.each(Object.entries(SAVED_AS))("all give the same when saved %s", { timeout: 60_000 }, async (_, save) => {
  const cwd = savedAs(save);
  const lab = testLab({ cwd });
  for (const [, { args, answer }] of CASES) expectAnswer(await answerOf(args, cwd, lab), answer);
});

test("the command reads them alike, and `inspect --json` has a table's columns for traces and networks", async () => {
  const cwd = savedAs((text, name) =>
    SAVED_AS["in UTF-16 with CRLF"](SAVED_AS["with decimal commas"](text.toUpperCase(), name)),
  );
  for (const [, { args, answer }] of CASES.filter(([name]) =>
    /^(pna-quoted-names|pna-network|dbm-per-mhz)$/.test(name),
  )) {
    const printed = JSON.parse((await command([...args, "--json"], { cwd })).stdout);
    expectAnswer(printed, answer);
    if (args[0] === "inspect") expect(printed.columns[0].values).toHaveLength(printed.frequencyHz.length);
  }
});
