import type { Message, StageContext, Where } from "../contracts/stage.js";
import type { Notebook } from "./notebook.js";

export interface BlockSetting {
  options: unknown;
  frequencyHz: Float64Array;
  ambientK: Float64Array;
  /** Absent in Monte Carlo trials. */
  notebook?: Notebook;
  /** Filled with what the stages say of their readings' coherence. */
  coherences?: Map<object, Float64Array>;
}

export interface BlockState {
  context: StageContext;
  /** 1 at each point that has been refused or discarded. */
  dropped: Uint8Array;
}

export function blockState({ options, frequencyHz, ambientK, notebook, coherences }: BlockSetting): BlockState {
  const points = frequencyHz.length;
  const dropped = new Uint8Array(points);

  // A point that is dropped already has its cause, and what follows from it is no news.
  function find(
    effect: "warn" | "refuse" | "discard",
    code: string,
    message: Message,
    where: Where = () => true,
  ): void {
    if (!notebook && effect !== "discard") return;
    const found: number[] = [];
    for (let p = 0; p < points; p++) if (!dropped[p] && where(p)) found.push(p);
    if (effect !== "warn") for (const p of found) dropped[p] = 1;
    if (!notebook || found.length === 0) return;
    const text = typeof message === "string" ? message : message(found[0]);
    const key = `${code} ${typeof message === "string" ? text : text.replace(/-?\d+\.\d+/g, "")}`;
    notebook.note(
      key,
      () => ({ code, message: text }),
      found.map((p) => frequencyHz[p]),
      effect === "refuse",
    );
  }

  const context: StageContext = {
    options,
    points,
    frequencyHz,
    ambientK,
    trial: !notebook,
    warn: (...finding) => find("warn", ...finding),
    refuse: (...finding) => find("refuse", ...finding),
    discard: (...finding) => find("discard", ...finding),
    fluctuateTogether(reading, coherence) {
      coherences?.set(reading, coherence());
    },
  };
  return { context, dropped };
}
