import { useEffect, useState } from "preact/hooks";
import type { PlanView, ProjectView } from "../../src/protocol.js";
import { post } from "../api.js";
import { Notice } from "../notice.js";
import { counted, duration } from "../words.js";
import type { Draft } from "./draft.js";

const TYPING_MS = 250;

export interface Check {
  plan?: PlanView;
  problem?: string;
  /** False while it is about an earlier text. */
  current: boolean;
}

export const orderOf = ({ path, text, bench }: Draft) => ({ path, text, bench: bench || undefined });

/** The server's own check of the recipe, its files and the bench, after each pause in typing. */
export function useCheck(draft: Draft, project: ProjectView): Check {
  const order = JSON.stringify(orderOf(draft));
  const [check, setCheck] = useState<Omit<Check, "current"> & { order?: string }>({});
  useEffect(() => {
    let wanted = true;
    const timer = setTimeout(async () => {
      const answer = await post<Check>("check", orderOf(draft)).catch((error) => ({ problem: error.message }));
      if (wanted) setCheck({ ...answer, order });
    }, TYPING_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [order, project]);
  return { ...check, current: check.order === order };
}

export function CheckNotice({ check: { plan, problem }, bench }: { check: Check; bench: string }) {
  if (problem) return <Notice kind="error">{problem}</Notice>;
  if (!plan) return <Notice kind="note">Checking…</Notice>;
  const points = counted(plan.points, "frequency", "frequencies");
  if (plan.steps === 0) return <Notice kind="good">The recipe has all its readings, at {points}.</Notice>;
  const wirings = counted(plan.stages.filter(({ wiring }) => wiring).length, "wiring");
  return (
    <Notice kind={bench ? "good" : "warning"}>
      <b>About {duration(plan.seconds)} of bench time:</b> {counted(plan.steps, "step")}, {wirings}, {points}.
      {plan.provisional && " Some steps depend on earlier readings, and are estimates."}
      {!bench && " Choose a bench, or name a file for each reading."}
    </Notice>
  );
}
