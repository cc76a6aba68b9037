import type { BenchContext } from "@noisewave/core";
import { formatHz, InputError, readNetwork } from "@noisewave/rf";
import type { AmplifierName, Options } from "../options.js";
import { hybrid } from "../physics/couplers.js";
import type { Hardware } from "../physics/models.js";
import { covers, sample, type Table } from "../physics/table.js";
import { type Amplifier, builtInAmplifier, readAmplifier } from "./amplifier-files.js";
import { embed, type Fixture, fitFixtures } from "./fixtures.js";

/** By the number of inputs, then of outputs. */
const DEFAULT_AMPLIFIERS: Record<number, Record<number, AmplifierName[]>> = {
  1: { 1: ["uhf-two-port", "s-band-two-port"], 2: ["uhf-single-input"] },
  2: { 1: ["uhf-single-output"], 2: ["uhf-high-cmrr", "s-band"] },
};

const band = ({ frequencyHz }: Table) =>
  `${formatHz(frequencyHz[0])} to ${formatHz(frequencyHz[frequencyHz.length - 1])}`;

/** A part that is known only where one of its tables is. */
type Known = { key: string; name: string; tables: readonly Table[] };

function mustCover(known: readonly Known[], frequencyHz: readonly number[]): void {
  for (const { key, name, tables } of known) {
    const outside = frequencyHz.find((hertz) => !tables.some((table) => covers(table, hertz)));
    if (outside === undefined) continue;
    throw new InputError(
      `virtual.${key}: ${name} is known from ${tables.map(band).join(" and from ")}, but the sweep has a point at ` +
        `${formatHz(outside)}. Narrow the sweep, or name a file that covers it.`,
    );
  }
}

/** Reads the files that the options name, and checks them against the sweep. */
export async function loadHardware(
  options: Options,
  context: Pick<BenchContext, "frequencyHz" | "readFile">,
): Promise<Hardware> {
  const file = async (name: string) => ({ name, bytes: await context.readFile(name) });

  const known: Known[] = [];

  async function network(key: string, name: string, ports: readonly number[]): Promise<Table> {
    const { frequencyHz, s } = readNetwork((await file(name)).bytes, { name }).network;
    if (!ports.includes(s.rows)) {
      throw new InputError(`virtual.${key}: ${name} has ${s.rows} ports. Name a file with ${ports.join(" or ")}.`);
    }
    known.push({ key, name, tables: [{ frequencyHz, values: s }] });
    return { frequencyHz, values: s };
  }

  async function fixturesOf(side: "before" | "after"): Promise<Fixture[]> {
    const fixtures: Fixture[] = [];
    for (const entry of [options.fixtures[side] ?? []].flat()) {
      const { file: name, temperature } = typeof entry === "string" ? { file: entry, temperature: undefined } : entry;
      fixtures.push({ name, s: await network(`fixtures.${side}`, name, [2, 4]), kelvin: temperature });
    }
    return fixtures;
  }

  async function hybridOf(side: "input" | "output") {
    const { hybrids } = options;
    const chosen = typeof hybrids === "object" && "input" in hybrids ? hybrids[side] : hybrids;
    if (typeof chosen === "string") return (frequencyHz: readonly number[]) => hybrid(chosen, side, frequencyHz);
    const table = await network("hybrids", chosen.file, [3]);
    return (frequencyHz: readonly number[]) => sample([table], frequencyHz);
  }

  const { dut } = options;
  let chosen: Amplifier | undefined;
  if (typeof dut === "string") chosen = builtInAmplifier(dut);
  else if (dut) chosen = readAmplifier(await file(dut.s), dut.noise ? await file(dut.noise) : undefined);
  if (chosen) for (const table of [chosen.s, chosen.c]) known.push({ key: "dut", name: chosen.name, tables: [table] });
  else {
    const tables = DEFAULT_AMPLIFIERS[2][2].map((name) => builtInAmplifier(name).s);
    known.push({ key: "dut", name: "the default amplifier", tables });
  }

  const fixtures = { before: await fixturesOf("before"), after: await fixturesOf("after") };
  const paths = chosen && chosen.s.values.rows / 2;
  // Only the wiring tells which of a three-port's ports are its inputs.
  if (paths === 1 || paths === 2) fitFixtures(fixtures, { inputs: paths, outputs: paths });
  const hybrids = { input: await hybridOf("input"), output: await hybridOf("output") };
  mustCover(known, context.frequencyHz);

  return {
    mustCover: (frequencyHz) => mustCover(known, frequencyHz),
    hybrid: (side, frequencyHz) => hybrids[side](frequencyHz),
    amplifier({ inputs, outputs }) {
      const defaults = DEFAULT_AMPLIFIERS[inputs][outputs];
      if (chosen && chosen.s.values.rows !== inputs + outputs) {
        const threePort =
          chosen.s.values.rows === 3
            ? " A recipe states a three-port with `ports`, as in { input: [1], output: [2, 3] } or { input: [1, 2], output: [3] }."
            : "";
        throw new InputError(
          `virtual.dut: ${chosen.name} has ${chosen.s.values.rows} ports, but the method measures an amplifier with ` +
            `${inputs + outputs}. Name one such as ${defaults[0]}, or leave the key out.${threePort}`,
        );
      }
      const choices = chosen ? [chosen] : defaults.map(builtInAmplifier);
      if (!chosen)
        mustCover(
          [{ key: "dut", name: "the default amplifier", tables: choices.map(({ s }) => s) }],
          context.frequencyHz,
        );
      const fitted = fitFixtures(fixtures, { inputs, outputs });
      return (frequencyHz, ambientK) => {
        const [s, c] = (["s", "c"] as const).map((key) =>
          sample(
            choices.map((choice) => choice[key]),
            frequencyHz,
          ),
        );
        return embed({ s, c }, inputs, fitted, frequencyHz, ambientK);
      };
    },
  };
}
