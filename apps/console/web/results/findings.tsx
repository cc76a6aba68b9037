import type { Acceptance, Outcome } from "@noisewave/core";
import type { RunView } from "../../src/protocol.js";
import { Notice, Prose } from "../notice.js";
import { sentence } from "../words.js";
import { withLabels } from "./column-words.js";

type Result = RunView["result"];

const SIGNS = { pass: "✓", fail: "✕", inconclusive: "?" };

export const RULES: Record<Acceptance, string> = {
  "guard-band":
    "Acceptance with a guard band: a point passes if its whole 95 % interval is within the limit, and fails if all of it is outside.",
  simple: "Simple acceptance: the values are judged, whatever their intervals.",
};

export const VerdictWord = ({ outcome }: { outcome: Outcome }) => (
  <b class={`outcome ${outcome}`}>
    {SIGNS[outcome]} {sentence(outcome)}
  </b>
);

/** The verdict, with the method's bias beside it. */
export function Verdict({ result: { verdict, bias, columns } }: { result: Result }) {
  const notes = new Set([
    RULES[verdict?.acceptance ?? "guard-band"],
    ...(verdict?.notes.filter((note) => !bias || !note.includes(bias)) ?? []),
  ]);
  return (
    <>
      {verdict && (
        <section class={`verdict ${verdict.outcome}`} aria-label="Verdict">
          <strong>
            {SIGNS[verdict.outcome]} {sentence(verdict.outcome)}
          </strong>
          <ul>
            {verdict.limits.map(({ outcome, message }) => (
              <li key={message}>
                <b>{SIGNS[outcome]}</b> <Prose>{withLabels(message, columns)}</Prose>
              </li>
            ))}
            {[...notes].map((note) => (
              <li key={note} class="faint">
                <Prose>{note}</Prose>
              </li>
            ))}
          </ul>
        </section>
      )}
      {bias && (
        <Notice kind="warning">
          <b>The method has a bias, which {verdict ? "the verdict and the intervals" : "the intervals"} leave out.</b>{" "}
          {bias}
        </Notice>
      )}
    </>
  );
}

/** It goes first on a page. */
export const Unsafe = ({ run }: Pick<RunView, "run">) => (
  <>
    {run.unsafe?.map((message) => (
      <Notice key={message} kind="error">
        <b>The bench was not left safe.</b> {message}
      </Notice>
    ))}
  </>
);

/** All but those that `Verdict` and `Unsafe` show. */
export function Warnings({ result: { warnings, bias, columns } }: { result: Result }) {
  const others = warnings.filter(({ code, message }) => message !== bias && code !== "not-safe");
  if (others.length === 0) return null;
  return (
    <section class="warnings" aria-label="Warnings">
      {others.map(({ code, message }) => (
        <Notice key={message} kind={code === "simulated" ? "note" : "warning"}>
          {withLabels(message, columns)}
        </Notice>
      ))}
    </section>
  );
}
