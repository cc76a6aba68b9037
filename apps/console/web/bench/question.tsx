// What a lot asks between its runs.
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Question, SeriesState } from "../../src/protocol.js";
import { Notice } from "../notice.js";
import { VerdictWord } from "../results/findings.js";
import { GoButton } from "./go-button.js";
import { memberName } from "./series-panel.js";

interface Props {
  series: SeriesState;
  question: Question;
  answer(text: string): Promise<unknown>;
}

function SerialForm({ answer }: Pick<Props, "answer">) {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    field.current?.focus();
    // A scanner types wherever the focus is, and some end a code with Tab.
    function onKeyDown(event: KeyboardEvent) {
      const elsewhere = (event.target as Element).closest("input[type=number]");
      if (event.key === "Tab" && event.target === field.current && field.current?.value) {
        event.preventDefault();
        field.current.form?.requestSubmit();
      } else if (/^\S$/.test(event.key) && !event.ctrlKey && !event.metaKey && !elsewhere) field.current?.focus();
    }
    addEventListener("keydown", onKeyDown, { capture: true });
    return () => removeEventListener("keydown", onKeyDown, { capture: true });
  }, []);
  function onSubmit(event: Event) {
    event.preventDefault();
    const input = field.current as HTMLInputElement;
    if (input.value.trim() !== "") answer(input.value);
    input.value = "";
  }
  return (
    <form class="actions scan" onSubmit={onSubmit}>
      <input ref={field} aria-label="Serial number" autocomplete="off" autocapitalize="off" spellcheck={false} />
      <button type="submit" class="primary">
        Measure
      </button>
      <button type="button" onClick={() => answer("")}>
        End the lot
      </button>
    </form>
  );
}

/** Give it the question's ID as its key. */
export function QuestionPanel({ series: { member, recent }, question: { id, kind, text }, answer }: Props) {
  const [last] = recent;
  const choice = (value: string, label: string) => (
    <button type="button" onClick={() => answer(value)}>
      {label}
    </button>
  );
  const title = {
    serial: "Scan or type the next unit's serial number",
    missed: `${member && memberName(member)} did not pass`,
    error: `${member && memberName(member)} could not be measured`,
  };
  return (
    <section class="panel question" aria-label="Question" data-question={id}>
      <h1 aria-live="assertive">{title[kind]}</h1>
      {kind === "serial" && <SerialForm answer={answer} />}
      {kind === "serial" && last?.verdict && last.serial === member?.serial && (
        <p>
          {memberName(last)}: <VerdictWord outcome={last.verdict} />
        </p>
      )}
      {kind === "missed" && (
        <div class="actions">
          <GoButton press={() => answer("next")}>Go on</GoButton>
          {choice("repeat", "Repeat the unit")}
        </div>
      )}
      {kind === "error" && (
        <>
          <Notice kind="error">{text}</Notice>
          <div class="actions">
            <GoButton press={() => answer("retry")}>Try again</GoButton>
            {choice("repeat", "Repeat the whole unit")}
            {choice("skip", "Leave it as failed")}
          </div>
        </>
      )}
    </section>
  );
}
