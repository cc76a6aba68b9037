import { offset } from "../../math/matrix.js";
import { range } from "../../math/range.js";
import type { Network, NoiseTable } from "../../networks/network.js";
import { renormaliseNoise } from "../../networks/renormalise.js";
import { toDb } from "../../units.js";

export interface TouchstoneWriteOptions {
  comments?: string[];
  /** Left out, it is 1 unless the references differ or the noise block would not start below the last S frequency. */
  version?: 1 | 2;
}

/** S-parameters in Hz and RI with every digit, and the noise block. A point that is not finite is left out. */
export function writeTouchstone(network: Network, options: TouchstoneWriteOptions = {}): string {
  const { frequencyHz, s, referenceOhm } = network;
  const [ohm] = referenceOhm;
  const points = range(0, s.points).filter((point) =>
    s.data.subarray(offset(s, point, 0, 0), offset(s, point + 1, 0, 0)).every(Number.isFinite),
  );
  if (points.length === 0) throw new RangeError("A Touchstone file needs at least one point with finite S-parameters");
  if (network.noise && s.rows !== 2) throw new RangeError("Only a two-port's Touchstone file can hold noise data");
  const allNoise = network.noise ? noiseRecords(renormaliseNoise(network.noise, ohm)) : [];
  const noise = allNoise.filter((record) => record.every(Number.isFinite));

  // Version 1 marks the noise block by a frequency that does not go up. Some readers need it to go down.
  const step = noise.length > 0 ? noise[0][0] - frequencyHz[points[points.length - 1]] : -1;
  const uniform = referenceOhm.every((other) => other === ohm);
  const version = options.version ?? (uniform && step < 0 ? 1 : 2);
  if (version === 1 && (!uniform || step > 0)) {
    throw new RangeError(
      "Touchstone 1 needs equal references, and noise data that start at or below the last frequency",
    );
  }

  const omitted = s.points - points.length + allNoise.length - noise.length;
  const comments = [...(options.comments ?? []), ...(omitted ? [`Records left out, without a value: ${omitted}`] : [])];
  const only2 = (...lines: (string | false)[]) => (version === 2 ? lines.filter((line) => line !== false) : []);
  return [
    ...comments.flatMap(commentLines),
    ...only2("[Version] 2.0"),
    `# Hz S RI R ${ohm}`,
    ...only2(
      `[Number of Ports] ${s.rows}`,
      s.rows === 2 && "[Two-Port Data Order] 21_12",
      `[Number of Frequencies] ${points.length}`,
      noise.length > 0 && `[Number of Noise Frequencies] ${noise.length}`,
      `[Reference] ${referenceOhm.join(" ")}`,
      "[Network Data]",
    ),
    ...points.map((point) => networkRecord(network, point)),
    ...(noise.length > 0 ? [version === 2 ? "[Noise Data]" : "! Noise parameters"] : []),
    ...noise.map((record) => record.with(4, version === 1 ? record[4] / ohm : record[4]).join(" ")),
    ...only2("[End]"),
    "",
  ].join("\n");
}

/** Readers take a comment that starts with "Gamma" or "Port" for HFSS data, so such a line gets a dash. */
function commentLines(comment: string): string[] {
  return comment.split(/\r\n|[\n\r\u0085\u2028\u2029]/).map((line) => {
    const text = line.replace(/\p{Cc}/gu, " ").trim();
    return `! ${/^(gamma|port)/i.test(text) ? "- " : ""}${text}`.trimEnd();
  });
}

/** A two-port is one line, column by column. Other matrices go row by row, at most four pairs a line. */
function networkRecord({ frequencyHz, s }: Network, point: number): string {
  const pair = (row: number, col: number) => {
    const at = offset(s, point, row, col);
    return `${s.data[at]} ${s.data[at + 1]}`;
  };
  if (s.rows === 2) return [frequencyHz[point], pair(0, 0), pair(1, 0), pair(0, 1), pair(1, 1)].join(" ");
  let text = String(frequencyHz[point]);
  for (let row = 0; row < s.rows; row++) {
    for (let col = 0; col < s.cols; col++) text += `${col % 4 === 0 && row + col > 0 ? "\n  " : " "}${pair(row, col)}`;
  }
  return text;
}

function noiseRecords({ frequencyHz, fMin, gammaOptRe: re, gammaOptIm: im, rnOhm }: NoiseTable): number[][] {
  return Array.from(frequencyHz, (hertz, p) => {
    const degrees = (Math.atan2(im[p], re[p]) * 180) / Math.PI;
    return [hertz, toDb(fMin[p]), Math.hypot(re[p], im[p]), degrees, rnOhm[p]];
  });
}
