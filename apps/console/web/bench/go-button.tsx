import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

/** A second tap or Enter at the last step must not confirm a wiring that nobody has made. */
const ARMING_MS = 600;
/** A barcode scanner types a code, and ends it with Enter or Tab. Neither may press a button. */
const SCANNING_MS = 700;
const TAKES_ENTER = "a, button, select, summary, textarea, input[type=number]";

/** The operator's one large button, which Enter presses too. Give it a new key for each question. */
export function GoButton({ press, children }: { press(): Promise<unknown>; children: ComponentChildren }) {
  const button = useRef<HTMLButtonElement>(null);
  const [armed, setArmed] = useState(false);
  useEffect(() => {
    // Focus stays on Pause or Stop if the operator put it there.
    if (!document.activeElement?.closest(".transport")) button.current?.focus({ preventScroll: true });
    button.current?.closest("section")?.scrollIntoView({ block: "nearest" });
    const timer = setTimeout(() => setArmed(true), ARMING_MS);
    let typedAt = Number.NEGATIVE_INFINITY;
    function onKeyDown(event: KeyboardEvent) {
      const target = event.target as Element;
      const ends = ["Enter", "Tab", " "].includes(event.key);
      if (ends && event.timeStamp - typedAt < SCANNING_MS) return event.preventDefault();
      if (!ends && event.key.length === 1 && !target.closest("input[type=number]")) typedAt = event.timeStamp;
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
  async function onClick() {
    if (!armed) return;
    setArmed(false);
    await press();
    setArmed(true);
  }
  return (
    <button type="button" class="primary go" ref={button} aria-disabled={!armed} onClick={onClick}>
      {children} <kbd>Enter</kbd>
    </button>
  );
}
