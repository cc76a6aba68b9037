import { useEffect, useRef, useState } from "preact/hooks";
import type { LiveState } from "../../src/protocol.js";
import { WiringDiagram } from "../wiring/diagram.js";

/** A second tap or Enter at the last step must not confirm a wiring that nobody has made. */
const ARMING_MS = 600;
const TAKES_ENTER = "a, button, select, summary, textarea";

/** One operator step. Give it the prompt's ID as its key. */
export function Prompt({ prompt, confirm }: { prompt: NonNullable<LiveState["prompt"]>; confirm(): Promise<unknown> }) {
  const button = useRef<HTMLButtonElement>(null);
  const [armed, setArmed] = useState(false);
  useEffect(() => {
    // Focus stays on Pause or Stop if the operator put it there.
    if (!document.activeElement?.closest(".transport")) button.current?.focus({ preventScroll: true });
    button.current?.closest("section")?.scrollIntoView({ block: "nearest" });
    const timer = setTimeout(() => setArmed(true), ARMING_MS);
    function onKeyDown(event: KeyboardEvent) {
      const target = event.target as Element;
      if (event.key !== "Enter" || (target !== button.current && target.closest(TAKES_ENTER))) return;
      event.preventDefault();
      if (!event.repeat) button.current?.click();
    }
    addEventListener("keydown", onKeyDown);
    return () => {
      clearTimeout(timer);
      removeEventListener("keydown", onKeyDown);
    };
  }, []);
  async function press() {
    if (!armed) return;
    setArmed(false);
    await confirm();
    setArmed(true);
  }
  return (
    <section class="panel prompt" aria-label="Operator step" data-prompt={prompt.id}>
      <h1 aria-live="assertive">{prompt.title}</h1>
      <WiringDiagram wiring={prompt} />
      <div class="todo">
        <ol>
          {prompt.instructions.map((text, i) => (
            <li key={i}>{text}</li>
          ))}
        </ol>
        <button type="button" class="primary go" ref={button} aria-disabled={!armed} onClick={press}>
          Wired, measure <kbd>Enter</kbd>
        </button>
      </div>
    </section>
  );
}
