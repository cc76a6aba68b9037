import type { Findings, Method, Stage, StageContext } from "@noisewave/core";

/** What a survey made of the whole sweep. */
interface Survey {
  frequencyHz: Float64Array;
  added: unknown;
  /** The points that it refused or discarded. */
  gaps: { kind: "refuse" | "discard"; code: string; picked: boolean[] }[];
}

function cutTo(points: readonly number[], of: number, value: unknown): unknown {
  if (value instanceof Float64Array) return value.length === of ? Float64Array.from(points, (p) => value[p]) : value;
  if (Array.isArray(value)) return value.map((item) => cutTo(points, of, item));
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, cutTo(points, of, item)]));
}

function record({ run }: Stage, values: Record<string, unknown>, context: StageContext): Survey {
  const frequencyHz = context.frequencyHz.slice();
  const gaps: Survey["gaps"] = [];
  const noting =
    (kind: "refuse" | "discard"): Findings["refuse"] =>
    (code, message, where = () => true) => {
      gaps.push({ kind, code, picked: Array.from(frequencyHz, (_, p) => where(p)) });
      context[kind](code, message, where);
    };
  const added = run(values, { ...context, refuse: noting("refuse"), discard: noting("discard") });
  return { frequencyHz, added: cutTo([...frequencyHz.keys()], frequencyHz.length, added), gaps };
}

function replay({ frequencyHz, added, gaps }: Survey, context: StageContext): unknown {
  const points = Array.from(context.frequencyHz, (hertz) => frequencyHz.indexOf(hertz));
  for (const { kind, code, picked } of gaps) context[kind](code, "As on the whole sweep.", (p) => picked[points[p]]);
  return cutTo(points, frequencyHz.length, added);
}

/**
 * The same method, whose surveys give on a part of the sweep what they last gave on all its `points`. A survey may look
 * across frequencies, and this leaves the other stages to be judged.
 */
export function withFixedSurveys(method: Method, points: number, surveys = new Map<number, Survey>()): Method {
  const fixed = (stage: Stage, index: number): Stage => ({
    ...stage,
    run(values, context) {
      if (context.points === points) surveys.set(index, record(stage, values, context));
      const survey = surveys.get(index);
      return survey ? replay(survey, context) : stage.run(values, context);
    },
  });
  return {
    ...method,
    stages: method.stages.map((stage, index) => (stage.survey ? fixed(stage, index) : stage)),
    variant: (recipe) => withFixedSurveys(method.variant?.(recipe) ?? method, points, surveys),
  };
}
