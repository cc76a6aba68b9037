import { existsSync, readFileSync } from "node:fs";
import {
  InputError,
  matrixOf,
  multiply,
  multiplyAdjoint,
  type Network,
  readNetwork,
  readTable,
  T0,
  Z0,
} from "@noisewave/rf";
import { AMPLIFIERS, type AmplifierName } from "../options.js";
import { type Complex, conjugate, element, power, scaled } from "../physics/complex.js";
import { sample, type Table } from "../physics/table.js";

export interface Amplifier {
  name: string;
  s: Table;
  /** In kelvin. */
  c: Table;
}

/** The upper triangle of ⟨cᵢ·cⱼ*⟩/(k·T0), in the columns c11, c12_re, c12_im and so on. */
function noiseFromTable(bytes: Uint8Array, name: string, ports: number): Table {
  const { frequencyHz, columns } = readTable(bytes, { name });
  const order = Array.from(frequencyHz.keys()).sort((a, b) => frequencyHz[a] - frequencyHz[b]);
  const column = (wanted: string) => {
    const values = columns.find((candidate) => candidate.name.toLowerCase() === wanted)?.values;
    if (values?.every(Number.isFinite)) return values;
    throw new InputError(
      `${name}: the noise of a ${ports}-port needs a number in each row of a column ${wanted}. Add it.`,
    );
  };
  if (columns.some((candidate) => candidate.name.toLowerCase() === `c${ports + 1}${ports + 1}`)) {
    throw new InputError(
      `${name} is the noise of more than ${ports} ports. Name the file that goes with the S-parameters.`,
    );
  }
  const cells = Array.from({ length: ports * ports }, (_, at) => {
    const [i, j] = [Math.floor(at / ports) + 1, (at % ports) + 1].sort();
    return i === j ? [column(`c${i}${j}`)] : [column(`c${i}${j}_re`), column(`c${i}${j}_im`)];
  });
  const values = matrixOf(order.length, ports, ports, (p, row, col) => {
    const [re, im] = cells[row * ports + col];
    return [T0 * re[order[p]], T0 * Math.sign(col - row) * (im?.[order[p]] ?? 0)];
  });
  return { frequencyHz: order.map((row) => frequencyHz[row]), values };
}

/**
 * A two-port's noise waves from its noise parameters. With Tmin = (Fmin − 1)·T0 and t = 4·Rn·T0/(Z0·|1 + Γopt|²), the
 * waves at the input have ⟨|a|²⟩ = Tmin + t·|Γopt|², ⟨|b|²⟩ = t − Tmin and ⟨b·a*⟩ = −t·Γopt*; c1 = S11·a + b and c2 = S21·a.
 */
export function noiseFromParameters({ frequencyHz, s, noise }: Network): Table | undefined {
  if (!noise || s.rows !== 2) return undefined;
  const points = noise.frequencyHz.length;
  const own = sample([{ frequencyHz, values: s }], [...noise.frequencyHz]);
  const inputs = matrixOf(points, 2, 2, (p, row, col): Complex => {
    const gamma: Complex = [noise.gammaOptRe[p], noise.gammaOptIm[p]];
    const least = (noise.fMin[p] - 1) * T0;
    const t = (4 * noise.rnOhm[p] * T0) / (Z0 * power([1 + gamma[0], gamma[1]]));
    if (row === col) return [row === 0 ? least + t * power(gamma) : t - least, 0];
    return scaled(row === 1 ? conjugate(gamma) : gamma, -t);
  });
  const map = matrixOf(points, 2, 2, (p, row, col) => (col === 0 ? element(own, p, row, 0) : [1 - row, 0]));
  return { frequencyHz: noise.frequencyHz, values: multiplyAdjoint(multiply(map, inputs), map) };
}

type File = { name: string; bytes: Uint8Array };

export function readAmplifier(s: File, noise: File | undefined): Amplifier {
  const { network } = readNetwork(s.bytes, { name: s.name });
  const ports = network.s.rows;
  if (ports < 2 || ports > 4) throw new InputError(`${s.name} has ${ports} ports: an amplifier needs 2, 3 or 4.`);
  const c = noise ? noiseFromTable(noise.bytes, noise.name, ports) : noiseFromParameters(network);
  if (!c)
    throw new InputError(`${s.name} does not give the amplifier's noise: name a table of it as virtual.dut.noise.`);
  return { name: s.name, s: { frequencyHz: network.frequencyHz, values: network.s }, c };
}

/** The build copies the files into the package. Without a build they are read where the repository keeps them. */
const FOLDERS = ["../amplifiers/", "../../../../reference/amplifiers/"].map(
  (folder) => new URL(folder, import.meta.url),
);
const loaded = new Map<AmplifierName, Amplifier>();

export function builtInAmplifier(name: AmplifierName): Amplifier {
  let amplifier = loaded.get(name);
  if (amplifier) return amplifier;
  const folder = FOLDERS.find((candidate) => existsSync(candidate)) ?? FOLDERS[0];
  const file = (ending: string) => ({ name: name + ending, bytes: readFileSync(new URL(name + ending, folder)) });
  amplifier = { ...readAmplifier(file(`.s${AMPLIFIERS[name]}p`), file(".noise.csv")), name };
  loaded.set(name, amplifier);
  return amplifier;
}
