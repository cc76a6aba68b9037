import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { type Bindings, defineBench, type Lab, type Plugin, type RunJson } from "@noisewave/core";
import { decodeText } from "@noisewave/rf";
import { parse } from "yaml";
import { z } from "zod";
import { withLabs } from "../built-ins.js";
import { assertAnswer, sameAs } from "../known-answer.js";
import { addressesIn, HOST, type LoopbackServer, listen, mapAddresses, socketAddress } from "../loopback.js";
import type { Suite } from "../suite.js";
import { Player } from "./player.js";
import { readRecording } from "./recording.js";

/** Paths of what a lab keeps of one `noisewave run --trace` or `noisewave doctor --trace`. */
export interface Recording {
  trace: string;
  /** The bench file. Only its `instruments` count, and their addresses are replaced: nothing real is reached. */
  bench: string;
  /** The run's recipe, and the results.json that `--out` wrote. Left out, the trace is of `noisewave doctor`. */
  run?: { recipe: string; results: string };
  /** The run's method, and any driver that is not built in: as objects, paths, or names of installed packages. */
  plugins?: readonly (Plugin | string)[];
  /** What ends a reply, by driver, where that is not a line feed. */
  terminators?: Readonly<Record<string, string>>;
}

const TERMINATORS: Record<string, string> = { "focus-ituner": "CCMT->" };

/** Of the roles without traffic only those stay that are reached through another, as a sensor on the VNA's USB port is. */
const isSerial = (address: string) => /^\d+$/.test(address);

const textOf = async (path: string) => decodeText(await readFile(path), { name: path });

const benchOf = (instruments: Bindings) =>
  defineBench({
    name: "replay",
    about: "Recorded instruments",
    options: z.unknown(),
    start: async () => ({
      instruments,
      simulated: true,
      rewire: async () => {},
      seconds: () => 0,
      sleep: async () => {},
      close: async () => {},
    }),
  });

async function repeat(lab: Lab, { bench: path, run }: Recording): Promise<void> {
  const bench = { name: path, directory: dirname(resolve(path)), text: "replay: {}" };
  if (!run) {
    for (const { error } of (await lab.doctor(bench)).instruments) assert.ok(!error, error);
    return;
  }
  const { result } = await lab.run(run.recipe, { bench }).done;
  const { results } = JSON.parse(await textOf(run.results)) as RunJson;
  // Intervals are left out: their draws depend on the run.
  const recorded = Object.entries(results).filter(([name]) => name !== "frequencyHz" && !name.endsWith("U95"));
  assertAnswer(result, sameAs(Object.fromEntries(recorded)), " in the replay");
}

async function replay(recording: Recording): Promise<void> {
  const { trace, bench, plugins = [], terminators } = recording;
  const messages = await readRecording(trace);
  const written: Bindings = parse(await textOf(bench))?.instruments ?? assert.fail(`${bench} has no instruments`);
  for (const role of messages.keys()) assert.ok(written[role], `${trace} has a ${role}, but ${bench} has none`);

  const [players, servers] = [new Map<string, Player>(), [] as LoopbackServer[]];
  const departures: string[] = [];
  const instruments: Record<string, Bindings[string]> = {};
  try {
    for (const [role, entry] of Object.entries(written)) {
      const [recorded, addresses] = [messages.get(role), addressesIn(entry)];
      if (!recorded) {
        if (addresses.every(isSerial)) instruments[role] = entry;
        continue;
      }
      assert.ok(addresses.length > 0, `The ${role} has no \`address\` to replace`);
      assert.ok(
        addresses.length < 2,
        `The ${role} has several addresses, and a trace does not tell their traffic apart`,
      );
      const terminator = terminators?.[entry.driver] ?? TERMINATORS[entry.driver] ?? "\n";
      const player = new Player(recorded, terminator, (how) =>
        departures.push(`The ${role}'s driver ${how} (${trace})`),
      );
      const server = await listen((socket) => player.serve(socket));
      players.set(role, player);
      servers.push(server);
      const address = /^TCPIP/i.test(addresses[0]) ? socketAddress(server.port) : `${HOST}:${server.port}`;
      instruments[role] = mapAddresses(entry, () => address);
    }
    const benches = [benchOf(instruments)];
    await withLabs((open) => repeat(open([...plugins, { name: "replay", benches }]), recording));
  } finally {
    await Promise.all(servers.map((server) => server.close()));
    // The first departure is the cause of whatever else failed.
    assert.ok(departures.length === 0, departures[0]);
  }
  for (const [role, { unplayed }] of players)
    assert.ok(!unplayed, `The ${role}'s driver never sent "${unplayed?.text}" (${trace}, line ${unplayed?.line})`);
}

/** Plays a recorded trace to the drivers on loopback. They must send the same, and the run must give the same numbers. */
export const replaySuite = (recording: Recording): Suite => [
  { name: `replays ${basename(recording.trace)}`, run: () => replay(recording) },
];
