// What a source-pull hands on: Touchstone files for other tools, and the receivers for later runs.
import type { NetworkBlock, NetworkReading, ProductContext } from "@noisewave/core";
import {
  adjoint,
  assemble,
  differentialRow,
  fromDb,
  identity,
  interpolateMatrix,
  joinSides,
  locate,
  type Matrix,
  type NoiseTable,
  renormalise,
  type Sides,
  writeTouchstone,
  Z0,
  zeros,
} from "@noisewave/rf";

type Products = Pick<ProductContext<unknown>, "columns" | "frequencyHz">;

function noiseTable(frequencyHz: Float64Array, parameters: readonly Float64Array[], referenceOhm: number): NoiseTable {
  const [nfMinDb, rnOhm, gammaOptRe, gammaOptIm] = parameters;
  return { frequencyHz, fMin: nfMinDb.map(fromDb), rnOhm, gammaOptRe, gammaOptIm, referenceOhm };
}

/** A frequency without noise parameters loses its S-parameters too, or readers would fill the gap in. */
function touchstoneFile(name: string, s: Matrix, noise: NoiseTable, comments: string[]): Record<string, string> {
  const frequencyHz = noise.frequencyHz.filter((_, p) => Number.isFinite(noise.fMin[p]));
  if (frequencyHz.length === 0) return {};
  const network = {
    frequencyHz,
    s: interpolateMatrix(s, locate(noise.frequencyHz, frequencyHz)).matrix,
    referenceOhm: [noise.referenceOhm, noise.referenceOhm],
    noise,
  };
  return { [name]: writeTouchstone(network, { comments }) };
}

/** The differential mode of each side that has two ports. */
function asTwoPort({ s11, s12, s21, s22 }: Sides): Matrix {
  const mode = (m: Matrix) => adjoint(differentialRow(adjoint(differentialRow(m))));
  return joinSides({ s11: mode(s11), s12: mode(s12), s21: mode(s21), s22: mode(s22) });
}

/** Of a differential device, the differential mode as a two-port. The file has one reference for both ports. */
export function amplifierFile(device: Sides, referenceOhm: number, { columns, frequencyHz }: Products, bias?: string) {
  const { nfMinDb, rnOhm, gammaOptRe, gammaOptIm } = columns;
  const differential = device.s11.rows === 2;
  return touchstoneFile(
    "noisewave-amplifier.s2p",
    device.s22.rows < device.s11.rows
      ? renormalise(asTwoPort(device), [referenceOhm, Z0], [referenceOhm, referenceOhm])
      : asTwoPort(device),
    noiseTable(frequencyHz, [nfMinDb, rnOhm, gammaOptRe, gammaOptIm], referenceOhm),
    [
      `The amplifier's ${differential ? "differential " : ""}S-parameters and noise parameters`,
      ...(bias ? [bias] : []),
    ],
  );
}

/** The receivers that this run fitted, by the names of their readings. Without their match they are of no use. */
export function fittedReceivers(
  { receivers = [] }: { receivers?: NetworkBlock[] },
  { columns, frequencyHz }: Products,
): Record<string, NetworkReading & { noise: NoiseTable }> {
  if (!columns.receiverNfMinDb1) return {};
  return Object.fromEntries(
    receivers.map(({ s, vnaPorts }, i) => {
      const parameters = ["NfMinDb", "RnOhm", "GammaOptRe", "GammaOptIm"].map(
        (key) => columns[`receiver${key}${i + 1}`],
      );
      const noise = noiseTable(frequencyHz, parameters, Z0);
      return [`receivers.${i}`, { kind: "network", frequencyHz, s, noise, ...(vnaPorts && { vnaPorts }) }];
    }),
  );
}

/** A receiver as a two-port from its input to its reading. */
const receiverTwoPort = (match: Matrix): Matrix =>
  assemble([
    [match, zeros(match.points, 1)],
    [identity(match.points, 1), zeros(match.points, 1)],
  ]);

export function wholeReceiverFile(match: Matrix, { columns, frequencyHz }: Products) {
  const { nfMinDb, rnOhm, gammaOptRe, gammaOptIm } = columns;
  const noise = noiseTable(frequencyHz, [nfMinDb, rnOhm, gammaOptRe, gammaOptIm], Z0);
  const about = "The receiver's match and noise parameters. S21 is set to 1";
  return touchstoneFile("noisewave-receiver.s2p", receiverTwoPort(match), noise, [about]);
}

export function pullFiles(values: { device: Sides; receivers?: NetworkBlock[] }, products: Products, bias?: string) {
  const receivers = Object.values(fittedReceivers(values, products)).map(({ s, noise }, i) => {
    const about = `Noise receiver ${i + 3} after power calibration: its match and noise parameters, for data.receivers`;
    return touchstoneFile(`noisewave-receiver${i + 3}.s2p`, receiverTwoPort(s), noise, [about]);
  });
  return Object.assign(amplifierFile(values.device, Z0 * values.device.s11.rows, products, bias), ...receivers);
}
