import { useEffect, useState } from "preact/hooks";
import type { PlanView, ProjectView } from "../../src/protocol.js";
import { post } from "../api.js";
import { Notice } from "../notice.js";
import { counted, duration, keyWords } from "../words.js";
import { type Draft, valuesOf } from "./draft.js";
import { type LotDraft, lotOrder, NO_LOT } from "./lot-fields.js";
import { type Schema, takesFile } from "./schema.js";

const TYPING_MS = 250;

export interface Check {
  plan?: PlanView;
  problem?: string;
  /** False while it is about an earlier text. */
  current: boolean;
}

export const orderOf = ({ path, text, bench }: Draft, lot = NO_LOT) => ({
  path,
  text,
  ...(bench && { bench, ...lotOrder(lot) }),
});

/** What has not been filled in yet is a thing to do, and no mistake. */
export const isToDo = (problem: string): boolean =>
  /^[^\n]*: ([\w.[\]]+ is missing|data has no |limits\[\d+\] needs a )/.test(problem) ||
  /is unknown\. Give `data\./.test(problem);

/** The server's own check of the recipe, its files and the bench, after each pause in typing. */
export function useCheck(draft: Draft, lot: LotDraft, project: ProjectView): Check {
  const order = JSON.stringify(orderOf(draft, lot));
  const [check, setCheck] = useState<Omit<Check, "current"> & { order?: string }>({});
  useEffect(() => {
    let wanted = true;
    const timer = setTimeout(async () => {
      const answer = await post<Check>("check", orderOf(draft, lot)).catch((error) => ({ problem: error.message }));
      if (wanted) setCheck({ ...answer, order });
    }, TYPING_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [order, project]);
  return { ...check, current: check.order === order };
}

/** With no bench, the readings that still need a file. */
function MissingFiles({ draft, project, plan }: { draft: Draft; project: ProjectView; plan?: PlanView }) {
  const values = valuesOf(draft.text);
  const method = project.methods.find(({ name }) => name === values?.method);
  const schema: Schema = method?.schema ?? {};
  const specs = schema.properties?.data.properties ?? {};
  const lacks = (name: string) => specs[name] && takesFile(specs[name]) && Object(values?.data)[name] === undefined;
  const missing = method?.needed.filter(lacks) ?? [];
  const further = plan?.readings.filter((name) => lacks(name) && !missing.includes(name)) ?? [];
  if (missing.length === 0)
    return plan ? <Notice kind="note">Name the readings that are missing, or choose a bench.</Notice> : null;
  return (
    <Notice kind="note">
      <b>Name a file for each of these, or choose a bench:</b>
      {missing.map((name) => `\n• ${keyWords(name)}: ${specs[name].description}`)}
      {further.length > 0 && `\nGive these too if you have them: ${further.map(keyWords).join(", ")}.`}
    </Notice>
  );
}

function Problem({ text }: { text: string }) {
  if (!isToDo(text)) return <Notice kind="error">{text}</Notice>;
  const [, key, remedy] = /: (\w+) is missing: (.*)/.exec(text) ?? [];
  return <Notice kind="note">{key ? `${keyWords(key)}: ${remedy}` : text}</Notice>;
}

export function CheckNotice({ check, draft, project }: { check: Check; draft: Draft; project: ProjectView }) {
  const { plan, problem } = check;
  if (problem) {
    const listsFiles = !draft.bench && isToDo(problem);
    return (
      <>
        {!(listsFiles && /: (sweep is missing|data has no )/.test(problem)) && <Problem text={problem} />}
        {listsFiles && <MissingFiles {...{ draft, project }} />}
      </>
    );
  }
  if (!plan) return <Notice kind="note">Checking…</Notice>;
  const points = counted(plan.points, "frequency", "frequencies");
  if (plan.steps === 0) return <Notice kind="good">The recipe has all its readings, at {points}.</Notice>;
  if (!draft.bench) return <MissingFiles {...{ draft, project, plan }} />;
  const wirings = counted(plan.stages.filter(({ wiring }) => wiring).length, "wiring");
  return (
    <Notice kind="good">
      <b>About {duration(plan.seconds)} of bench time:</b> {counted(plan.steps, "step")}, {wirings}, {points}.
      {plan.provisional && " Some steps depend on earlier readings, and are estimates."}
      {plan.runs && ` That is the first of a sweep of ${plan.runs} runs, and the others take its calibration.`}
    </Notice>
  );
}
