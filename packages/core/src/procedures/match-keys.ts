// The recipe's `match`: the magnitudes of the reflections that no reading gives.
import { z } from "zod";
import type { StageContext } from "../kernel/contracts/stage.js";

const REMEDY = 'write a reflection as in 0.2, "VSWR 1.5" or "14 dB"';
const NUMBER = String.raw`([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)`;
const FORMS: [RegExp, (value: number) => number][] = [
  [new RegExp(`^${NUMBER}$`, "i"), (magnitude) => magnitude],
  [new RegExp(String.raw`^v?swr\s*${NUMBER}(?:\s*:\s*1)?$`, "i"), (vswr) => (vswr - 1) / Math.abs(vswr + 1)],
  // A return loss of 14 dB is also written as an S11 of −14 dB.
  [new RegExp(String.raw`^${NUMBER}\s*dB$`, "i"), (db) => 10 ** (-Math.abs(db) / 20)],
];

function magnitudeOf(given: number | string): number | undefined {
  const text = String(given).trim().replace("−", "-");
  const [form, convert] = FORMS.find(([form]) => form.test(text)) ?? [];
  return form && convert?.(Number(form.exec(text)?.[1]));
}

const reflection = (about: string) =>
  z
    .union([z.number(), z.string()], { error: REMEDY })
    .meta({ examples: ["VSWR 1.5"] })
    .transform((given, context) => {
      const magnitude = magnitudeOf(given);
      if (magnitude !== undefined && magnitude >= 0 && magnitude < 1) return magnitude;
      const fault = magnitude === undefined ? "is not a reflection" : "is not a reflection from 0 to under 1";
      context.issues.push({ code: "custom", message: `${given} ${fault}: ${REMEDY}`, input: given });
      return z.NEVER;
    })
    .optional()
    .describe(about);

const match = z.strictObject({
  source: reflection("The noise source when off, or the VNA's source in a power calibration"),
  sourceChange: reflection("The change of the noise source's reflection when it is switched on"),
  input: reflection("The device's input"),
  output: reflection("The device's output"),
  receiver: reflection("The analyzer's or the noise receivers' input"),
  loads: reflection("The 50 Ω loads, and pads that are given as numbers"),
});

export const matchOptions = {
  match: match.optional().describe("Reflections of unknown phase, for the intervals. Typical ones if left out"),
};

export type StatedMatch = z.output<typeof match>;
export type MatchKey = keyof StatedMatch;

/** The recipe's `match`. It is empty for a method that has no such option, or one of its own under that name. */
export function statedMatch({ options }: Pick<StageContext, "options">): StatedMatch {
  const given = (options as { match?: unknown } | undefined)?.match;
  if (typeof given !== "object" || given === null) return {};
  return Object.fromEntries(
    Object.entries(given).filter(([key, magnitude]) => key in match.shape && typeof magnitude === "number"),
  );
}
