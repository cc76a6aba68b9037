import type { ComponentChildren } from "preact";

const SIGNS = { error: "✕", warning: "!", note: "i", good: "✓" };

/** The sign tells its kind where there is no colour. */
export function Notice({ kind, children }: { kind: keyof typeof SIGNS; children: ComponentChildren }) {
  return (
    <div class={`notice ${kind}`} role={kind === "error" ? "alert" : undefined}>
      <span class="sign" role="img" aria-label={kind}>
        {SIGNS[kind]}
      </span>
      <div>{children}</div>
    </div>
  );
}

export const Simulated = () => <span class="badge simulated">simulated</span>;
