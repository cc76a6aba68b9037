import { useState } from "preact/hooks";
import type { PlanView, StageView } from "../../src/protocol.js";
import { WiringDiagram } from "../wiring/diagram.js";
import { counted, duration } from "../words.js";

function Stage({ stage: { first, count, seconds, steps, wiring }, done }: { stage: StageView; done?: number }) {
  const [open, setOpen] = useState(false);
  const state = done === undefined || done < first ? "ahead" : done < first + count ? "now" : "past";
  return (
    <li class={state} aria-current={state === "now" ? "step" : undefined}>
      <details onToggle={(event) => setOpen(event.currentTarget.open)}>
        <summary data-step={first + 1}>
          <span>
            {steps[0].title}
            {count > 1 && <small> and {counted(count - 1, "more step")}</small>}
          </span>
          <time>{duration(seconds)}</time>
        </summary>
        {open && wiring && <WiringDiagram wiring={wiring} />}
        {open && (
          <ul>
            {steps.slice(0, count).map((step, i) => (
              <li key={i}>
                <span>{step.title}</span>
                <time>{duration(step.seconds)}</time>
              </li>
            ))}
            {count > steps.length && <li>… and {counted(count - steps.length, "more step")}</li>}
          </ul>
        )}
      </details>
    </li>
  );
}

/** A plan, one line a wiring. `done` counts the steps that a run has taken. */
export const Steps = ({ plan, done }: { plan: PlanView; done?: number }) => (
  <ol class="steps">
    {plan.stages.map((stage) => (
      <Stage key={stage.first} {...{ stage, done }} />
    ))}
  </ol>
);
