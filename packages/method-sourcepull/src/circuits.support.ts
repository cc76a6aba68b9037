// Readings from closed forms, in scalars, so that they owe the product's algebra nothing.
import { plus, polar, power, times } from "../../../test/edited-case.support.js";
import { measure, scratchFolder, testLab } from "../../../test/lab.support.js";

export const TRUTH = { nfMinDb: 1.2, rnOhm: 18, gammaOptRe: 0.3, gammaOptIm: 0.25 };
export const ROOM_K = 300;
const MATCH = [0.1, -0.15];

export function normals(seed) {
  let state = seed;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** The textbook's (F − 1)·(1 − |Γ|²), for `TRUTH`. */
export function excessAt([x, y], ohm = 50) {
  const { nfMinDb, rnOhm, gammaOptRe: re, gammaOptIm: im } = TRUTH;
  const detuned = (4 * rnOhm * ((x - re) ** 2 + (y - im) ** 2)) / (ohm * ((1 + re) ** 2 + im ** 2));
  return (10 ** (nfMinDb / 10) - 1) * (1 - x * x - y * y) + detuned;
}

/** What a receiver of `TRUTH` and the match `MATCH` reads, in kelvin. */
export const readingAt = (gamma, kelvin = ROOM_K) =>
  (kelvin * (1 - power(gamma)) + 290 * excessAt(gamma)) / power(plus([1, 0], times([-1, 0], times(gamma, MATCH))));

/** A load, a hot load, and terminations behind two lines. Each is |Γ|, its angle at 50 MHz, its turn over the band, and kelvin. */
export const SOURCES = [
  [0.02, 0, 30],
  [0.03, 40, 30, 2000],
  ...[0, 180].flatMap((angle) => [
    [0.95, angle - 30, 40],
    [0.9, angle - 110, 90],
  ]),
  [0.5, 60, 40],
  [0.5, 200, 90],
  [0.9, 110, 40],
];

export const touchstone = (hertz, valuesAt) =>
  ["# Hz S RI R 50", ...hertz.map((f, p) => `${f} ${valuesAt(p).flat().join(" ")}`), ""].join("\n");

/** `error(state, channel)` multiplies a reading. `order` gives the state whose spectrum each state is given. */
export function runReceiver({
  sources = SOURCES,
  channels = 200,
  error = (_i, _p) => 1,
  order = (i) => i,
  data = {},
  ...keys
}) {
  const hertz = Array.from({ length: channels }, (_, p) => 50e6 + (p * 50e6) / channels);
  const files = { "rx.s1p": touchstone(hertz, () => MATCH) };
  const states = sources.map(([size, angle, turn, kelvin], i) => {
    const gammaAt = (p) => polar(size, angle - (turn * p) / channels);
    const counts = (p) => 1e3 * (2 + Math.sin(p / 9)) * readingAt(gammaAt(p), kelvin) * error(i, p);
    files[`${i}.s1p`] = touchstone(hertz, gammaAt);
    files[`${i}.csv`] = ["Frequency (Hz),Power (W)", ...hertz.map((f, p) => `${f},${counts(p) * 1e-18}`)].join("\n");
    return {
      source: { file: `${i}.s1p`, ...(kelvin && { temperature: `${kelvin} K` }) },
      outputNoise: `${order(i)}.csv`,
    };
  });
  const lab = testLab({ cwd: scratchFolder(files) });
  const recipe = { method: "sourcepull-receiver", ambient: `${ROOM_K} K`, uncertainty: "off", ...keys };
  const run = async () => measure(lab, { ...recipe, data: { receivers: ["rx.s1p"], states, ...data } });
  return run().then((got) => ({ ...got, lab }));
}
