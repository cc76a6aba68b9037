import { type ComponentChildren, toChildArray } from "preact";

const SIGNS = { error: "✕", warning: "!", note: "i", good: "✓" };

/** Messages set what the user would type between backticks. */
export const Prose = ({ children }: { children: ComponentChildren }) => (
  <>
    {toChildArray(children).map((child) =>
      typeof child === "string"
        ? child.split(/`([^`]+)`/).map((part, i) => (i % 2 ? <code key={i}>{part}</code> : part))
        : child,
    )}
  </>
);

/** The sign tells its kind where there is no colour. */
export function Notice({ kind, children }: { kind: keyof typeof SIGNS; children: ComponentChildren }) {
  return (
    <div class={`notice ${kind}`} role={kind === "error" ? "alert" : undefined}>
      <span class="sign" role="img" aria-label={kind}>
        {SIGNS[kind]}
      </span>
      <div>
        <Prose>{children}</Prose>
      </div>
    </div>
  );
}

export const Simulated = () => <span class="badge simulated">simulated</span>;
