// Whatever drives a device is a source: a reflection Γ, and the noise Cs that it sends.
import {
  blockDiagonal,
  complex,
  constant,
  InputError,
  type Matrix,
  type NoisyNetwork,
  type NoisySource,
  passiveNetwork,
  sideBySide,
  sidesOf,
  thermalSource,
  through,
  Z0,
} from "@noisewave/rf";
import type { NetworkBlock } from "./readings/network-block.js";
import type { SourceBlock, SourcePath } from "./readings/source.js";

/** Γ = (R − Z0)/(R + Z0). Between two inputs, half of R goes from each to ground: so 100 Ω is two matched loads. */
function resistor(ohms: number, lines: number, points: number): Matrix {
  const each = complex(constant(points, (ohms / lines - Z0) / (ohms / lines + Z0)));
  return lines === 1 ? each : blockDiagonal([each, each]);
}

/** A two-port in front of a balanced source stands for a like one in each line. */
function sectionOf({ s, temperatureK }: NetworkBlock, lines: number, ambientK: Float64Array): NoisyNetwork {
  const section = passiveNetwork(s, temperatureK ?? ambientK);
  return s.rows === 2 * lines ? section : sideBySide([section, section]);
}

/** The termination sends T·(I − Γ·Γᴴ), and each section after it is passive at its own temperature. */
function pathSource({ termination, kelvin, behind = [] }: SourcePath, lines: number, ambientK: Float64Array) {
  const reflection = typeof termination === "number" ? resistor(termination, lines, ambientK.length) : termination.s;
  let source = thermalSource(reflection, kelvin ?? ambientK);
  for (const section of behind) source = through(source, sectionOf(section, lines, ambientK));
  return source;
}

function requireInputs({ label, paths }: SourceBlock, inputs: number): void {
  const [{ termination }] = paths;
  const ports = paths.length === 2 ? 2 : typeof termination === "number" ? inputs : termination.s.rows;
  if (ports === inputs) return;
  throw new InputError(
    inputs === 1
      ? `${label} has two ports, but the device has one input. Give a one-port, or pick one reflection of the file, as in \`ports: [2]\`.`
      : `${label} has one port, but the device has two inputs. Give a pair in the order (+, −), as in \`[open.s1p, load.s1p]\`, or a two-port.`,
  );
}

/** A source as a device with that many inputs sees it. */
export function noisySource(source: SourceBlock, inputs: number, ambientK: Float64Array): NoisySource {
  requireInputs(source, inputs);
  if (source.paths.length === 1) return pathSource(source.paths[0], inputs, ambientK);
  const both = source.paths.map((path) => pathSource(path, 1, ambientK));
  return { s: blockDiagonal(both.map(({ s }) => s)), c: blockDiagonal(both.map(({ c }) => c)) };
}

/** The source of `data.states[index]`: its `source`, or its `tuner` on matched loads at the room's temperature. */
export function stateSource(
  { source, tuner }: { source?: SourceBlock; tuner?: NetworkBlock },
  index: number,
  inputs: number,
  ambientK: Float64Array,
): NoisySource {
  if (source && tuner) {
    throw new InputError(
      `data.states[${index}] has both a \`source\` and a \`tuner\`. Give one: a tuner after a termination goes in the source's \`behind\`.`,
    );
  }
  if (source) return noisySource(source, inputs, ambientK);
  if (!tuner)
    throw new InputError(`data.states[${index}] has no \`source\` or \`tuner\`. Name a file for one of them.`);
  const deviceSide = tuner.deviceSide ?? sidesOf(tuner.s).s22;
  if (deviceSide.rows !== inputs) {
    throw new InputError(`The tuner of data.states[${index}] must have ${2 * inputs} ports for this device.`);
  }
  return thermalSource(deviceSide, ambientK);
}
