// rtl_power: one row a hop, `date, time, Hz low, Hz high, Hz step, samples, dB, dB, …`, sweep after sweep.
import { fromDb, toDb } from "../../units.js";
import { FILE_LIMITS } from "../limits.js";
import { fault, tooManyPoints } from "../source.js";
import { fieldsOf, linesOf, numberIn } from "./lines.js";

function hopIn(line: string) {
  const [date, time, ...fields] = fieldsOf(line);
  const [lowHz, highHz, stepHz, samples, ...levelsDb] = fields.map(numberIn);
  const bins = Math.round((highHz - lowHz) / stepHz);
  const dated = /^\d+[-/.]\d+[-/.]\d+$/.test(date) && /^\d+:\d\d/.test(time);
  // It writes the last bin twice, and cropping can add one at each end.
  const whole = bins > 0 && levelsDb.length >= bins && levelsDb.length <= bins + 3;
  return dated && whole && samples > 0 ? { lowHz, stepHz, samples, levelsDb: levelsDb.slice(0, bins) } : undefined;
}

/** A date, a time and two frequencies. */
const HOP = /^\d+[-/.]\d+[-/.]\d+[\s,;|]+\d+:\d\d[\d:.]*([\s,;|]+\d{5,}){2}/;

/** A log with a heading may begin its rows in the same way. */
export function isRtlPower(head: string): boolean {
  const lines = linesOf(head);
  const first = lines.findIndex((line) => HOP.test(line));
  return first === 0 || (first > 0 && hopIn(lines[first]) !== undefined);
}

/** Each bin is the mean power of all the sweeps, weighted by their samples. */
export function fromRtlPower(text: string, name: string): string {
  const bins = new Map<number, { sum: number; samples: number }>();
  for (const [index, line] of linesOf(text).entries()) {
    if (line === "" || (bins.size === 0 && !HOP.test(line))) continue;
    const hop = hopIn(line);
    if (!hop) throw fault(name, index + 1, "this row of an rtl_power scan is damaged or cut short. Remove it.");
    for (const [i, levelDb] of hop.levelsDb.entries()) {
      const hertz = Math.round(hop.lowHz + i * hop.stepHz);
      const { sum, samples } = bins.get(hertz) ?? { sum: 0, samples: 0 };
      bins.set(hertz, { sum: sum + hop.samples * fromDb(levelDb), samples: samples + hop.samples });
    }
    if (bins.size > FILE_LIMITS.points) throw tooManyPoints(name, index + 1);
  }
  const rows = [...bins].map(([hertz, { sum, samples }]) => `${hertz}\t${toDb(sum / samples).toExponential()}`);
  return ["Frequency (Hz)\trtl_power (dB)", ...rows].join("\n");
}
