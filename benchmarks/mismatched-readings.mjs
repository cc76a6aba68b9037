// Exact readings of a mismatched two-port, from the textbook's available gain and noise parameters. Nothing here comes
// from the product. Each frequency is a case of its own, with every reflection at a new random phase.
import { writeFileSync } from "node:fs";
import { join } from "node:path";

const BOLTZMANN = 1.380649e-23;
const T0 = 290;
const AMBIENT_K = 296.5;
const ENR_DB = 15;
const RECEIVER_K = 900;

const polar = (size, angle) => [size * Math.cos(angle), size * Math.sin(angle)];
const plus = (a, b) => [a[0] + b[0], a[1] + b[1]];
const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
const times = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const power = (a) => a[0] ** 2 + a[1] ** 2;
const over = (a, b) => times(a, [b[0] / power(b), -b[1] / power(b)]);
const loop = (a, b) => minus([1, 0], times(a, b));

/** Lehmer's generator. */
function randomFrom(seed) {
  let state = 1_234_567 * seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** Te(Γ) = Tmin + 4·N·T0·|Γ − Γopt|²/((1 − |Γ|²)·(1 − |Γopt|²)), with 4·N·T0 = lange·Tmin. */
const overMinimum = (gamma, { gammaOpt, lange }) =>
  1 + (lange * power(minus(gamma, gammaOpt))) / ((1 - power(gamma)) * (1 - power(gammaOpt)));

/** The device's output, as a source with a reflection and an available noise temperature. */
function behindDevice({ gamma, kelvin }, device) {
  const { s11, s12, s21, s22, teK } = device;
  const output = plus(s22, over(times(times(s12, s21), gamma), loop(s11, gamma)));
  const availableGain = (power(s21) * (1 - power(gamma))) / (power(loop(s11, gamma)) * (1 - power(output)));
  const ownK = (teK * overMinimum(gamma, device)) / overMinimum([0, 0], device);
  return { gamma: output, kelvin: availableGain * (kelvin + ownK) };
}

/** A receiver behind an isolator at the room's temperature, calibrated on a matched source. In watts a megahertz. */
function reading({ gamma, kelvin }, receiver) {
  const incidentK = kelvin * (1 - power(gamma)) + AMBIENT_K * (1 - power(receiver)) * power(gamma);
  return BOLTZMANN * 1e6 * (incidentK / power(loop(gamma, receiver)) + RECEIVER_K);
}

function drawCase({ gainDb, nfDb, match, feedback = 0.1, lange }, random) {
  const at = (size) => polar(size, 2 * Math.PI * random());
  const gain = 10 ** (gainDb / 20);
  const device = {
    s11: at(match.input),
    s12: at(feedback / gain),
    s21: at(gain),
    s22: at(match.output),
    teK: T0 * (10 ** (nfDb / 10) - 1),
    gammaOpt: at(match.input * (0.75 + 0.35 * random())),
    lange: lange ?? 1.1 + 0.8 * random(),
  };
  const cold = { gamma: at(match.source), kelvin: AMBIENT_K };
  const hot = { gamma: plus(cold.gamma, at(match.sourceChange)), kelvin: T0 * (1 + 10 ** (ENR_DB / 10)) };
  return { device, cold, hot, load: { gamma: at(match.loads), kelvin: AMBIENT_K }, receiver: at(match.receiver) };
}

const dbm = (watts) => 10 * Math.log10(watts) + 30;
const degrees = ([re, im]) => (Math.atan2(im, re) * 180) / Math.PI;
const magnitudeAndAngle = (gamma) => [Math.sqrt(power(gamma)), degrees(gamma)];
const TOUCHSTONE = "# MHz S RI R 50";
const PAIR = "Frequency (MHz),cold (dBm),hot (dBm)";
const SINGLE = "Frequency (MHz),power (dBm)";
const NONE = [0, 0];
const PLUS = [Math.SQRT1_2, 0];
const MINUS = [-Math.SQRT1_2, 0];

/** Each file's first line, and a case's row. */
const FILES = {
  "dut.s2p": [TOUCHSTONE, ({ device: { s11, s21, s12, s22 } }) => [s11, s21, s12, s22].flat()],
  // Two such amplifiers between perfect hybrids act as one.
  "pair.s4p": [
    TOUCHSTONE,
    ({ device: { s11, s21, s12, s22 } }) =>
      [s11, NONE, s12, NONE, "\n", NONE, s11, NONE, s12, "\n", s21, NONE, s22, NONE, "\n", NONE, s21, NONE, s22].flat(),
  ],
  "hybrid.s3p": [TOUCHSTONE, () => [NONE, NONE, PLUS, "\n", NONE, NONE, MINUS, "\n", PLUS, MINUS, NONE].flat()],
  "receiver.s1p": [TOUCHSTONE, ({ receiver }) => receiver],
  "off.s1p": [TOUCHSTONE, ({ cold }) => cold.gamma],
  "on.s1p": [TOUCHSTONE, ({ hot }) => hot.gamma],
  "source.enr": [
    "[Filetype ENR]",
    ({ cold, hot }) => ["MHz", ENR_DB, 0.3, ...magnitudeAndAngle(hot.gamma), ...magnitudeAndAngle(cold.gamma)],
  ],
  "calibration.csv": [PAIR, ({ cold, hot, receiver }) => [cold, hot].map((source) => dbm(reading(source, receiver)))],
  "measurement.csv": [
    PAIR,
    ({ cold, hot, device, receiver }) => [cold, hot].map((each) => dbm(reading(behindDevice(each, device), receiver))),
  ],
  "load.csv": [SINGLE, ({ load, receiver }) => [dbm(reading(load, receiver))]],
  "output.csv": [SINGLE, ({ load, device, receiver }) => [dbm(reading(behindDevice(load, device), receiver))]],
};

/**
 * Writes the files of `points` cases. `amplifier.match` has all six magnitudes, and `feedback` is |S12·S21|. With
 * `lange: 0` its noise figure is the same behind any source.
 */
export function writeMismatchedReadings(folder, amplifier, { points, seed = 1 }) {
  const random = randomFrom(seed);
  const cases = Array.from({ length: points }, () => drawCase(amplifier, random));
  for (const [name, [head, rowOf]] of Object.entries(FILES)) {
    const rows = cases.map((each, p) => [1000 + p, ...rowOf(each)].join(name.endsWith(".csv") ? "," : " "));
    writeFileSync(join(folder, name), [head, ...rows, ""].join("\n"));
  }
}

const Y_FACTOR = { enr: `${ENR_DB} dB`, calibration: "calibration.csv", measurement: "measurement.csv" };
const COLD_SOURCE = { dut: "dut.s2p", receiverNoise: "load.csv", outputNoise: "output.csv" };

/** What a user may have as files, and the keys of `match` that are then left to state. */
export const SETUPS = {
  "y-factor": {
    method: "y-factor",
    data: Y_FACTOR,
    unknown: ["source", "sourceChange", "input", "output", "receiver"],
  },
  "y-factor with the device's file": {
    method: "y-factor",
    data: { ...Y_FACTOR, dut: "dut.s2p" },
    unknown: ["source", "sourceChange", "receiver"],
  },
  "y-factor with every match": {
    method: "y-factor",
    data: { ...Y_FACTOR, dut: "dut.s2p", receivers: "receiver.s1p", noiseSourceMatch: ["off.s1p", "on.s1p"] },
    unknown: [],
  },
  "two-coupler": {
    method: "two-coupler",
    model: "ideal",
    data: { ...Y_FACTOR, inputCoupler: "hybrid.s3p", outputCoupler: "hybrid.s3p" },
    unknown: ["source", "sourceChange", "input", "output", "receiver"],
  },
  "cold-source": { method: "cold-source", data: COLD_SOURCE, unknown: ["loads", "receiver"] },
  "cold-source with the receiver's file": {
    method: "cold-source",
    data: { ...COLD_SOURCE, receivers: "receiver.s1p" },
    unknown: ["loads"],
  },
};

/** The errors that exact readings do not have. */
export const EXACT = {
  radiometer: "0 %",
  sourcePower: "0 dB",
  receiverPower: "0 dB",
  noiseBandwidth: "0 %",
  reflection: 0,
  traceNoise: 0,
  transmission: "0 dB",
  transmissionPhase: "0 deg",
  ambient: "0 K",
  enr: "0 dB",
  connectors: "0 dB",
  linearity: "0 dB",
  drift: "0 dB",
};

export const recipeFor = ({ unknown, ...keys }, { match }, uncertainty = EXACT) => ({
  ...keys,
  ambient: `${AMBIENT_K} K`,
  noiseBandwidth: "1 MHz",
  match: Object.fromEntries(unknown.map((key) => [key, match[key]])),
  uncertainty,
});

/**
 * The share of points whose interval holds the truth, and `excess`: the factor by which all the intervals could shrink
 * and still hold 95 %.
 */
export function fitOf({ values, u95 }, truth) {
  const ratios = Array.from(values, (value, p) => Math.abs(value - truth) / u95[p]).map((x) => x || Infinity);
  ratios.sort((a, b) => a - b);
  return {
    share: ratios.filter((ratio) => ratio <= 1).length / ratios.length,
    excess: 1 / ratios[Math.ceil(0.95 * ratios.length) - 1],
  };
}
