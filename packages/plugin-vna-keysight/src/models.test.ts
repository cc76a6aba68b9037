import { ScpiSession } from "@noisewave/scpi";
import { expect, onTestFinished, test } from "vitest";
import { openBench, refused } from "../../scpi/src/virtual-bench.support.js";
import { prepareWaves } from "./channel.js";
import { keysightVna } from "./driver.js";
import { identify } from "./vna.js";

/** The simulated PNA under another model's name. It lacks the receiver gain, so that is kept here. */
async function posingAs(model) {
  const { bench } = await openBench([], { vna: "pna" });
  const options = keysightVna.options.parse({ address: bench.instruments.vna.address });
  const sent = [];
  const trace = (direction, message) => direction === "send" && sent.push(message);
  const session = await ScpiSession.open(options, { signal: new AbortController().signal, trace });
  onTestFinished(() => session.close());
  session.identity.model = model;
  const write = session.write.bind(session);
  const queryStrings = session.queryStrings.bind(session);
  session.write = async (command) => (command.includes("REC:GAIN") ? sent.push(command) : write(command));
  session.queryStrings = async (command) => (command.includes("REC:GAIN") ? ["High"] : queryStrings(command));
  return { vna: await identify(session, options), sent };
}

// An analyzer never answers a query that it does not know, so each model gets only those that Keysight lists for it.
test.each([
  ["N5242B", ["BWID:TRAC", "IF:BAND:FILT", "HARD:ATT", "POW1:CORR"]],
  ["N5232B", ["HARD:ATT", "POW1:CORR"]],
  ["E5080B", ["BWID:TRAC", "REC:GAIN", "POW1:CORR"]],
  ["P5004A", ["REC:GAIN", "POW1:CORR"]],
  ["P9372A", []],
])("a %s is sent %j", async (model, expected) => {
  const { vna, sent } = await posingAs(model);
  await prepareWaves(vna, { ifBandwidthHz: 1e3 });
  const optional = ["BWID:TRAC", "IF:BAND:FILT", "HARD:ATT", "REC:GAIN", "POW1:CORR"];
  expect(optional.filter((header) => sent.join().includes(header))).toEqual(expected);
});

test("an ENA has no image sideband, and names a method that needs none", async () => {
  const { vna } = await posingAs("E5080B");
  await expect(prepareWaves(vna, { ifBandwidthHz: 1e3, sideband: "image" })).rejects.toMatchObject(refused("coupler"));
});
