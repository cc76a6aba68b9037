export type Part = {
  /** A noun phrase that follows "the". */
  label: string;
  /** Picks the symbol in a diagram. Any other word gets a plain box. */
  kind: "instrument" | "amplifier" | "load" | "hybrid" | "tuner" | "source" | (string & {});
  /** Port n is entry n − 1. Signal flows from the left to the right. */
  ports: readonly { label: string; side: "left" | "right" }[];
};

/** `part.port`, as in `dut.3`. */
export type Terminal = `${string}.${number}`;

/** Something that must be in place on a part, and has no link of its own: a Σ load, a preamplifier, a supply. */
export type Accessory = {
  /** A noun phrase, for a diagram. */
  label: string;
  kind: "load" | "preamplifier" | "supply" | (string & {});
  /** The name of the part that it belongs to. */
  part: string;
  /** Said after the connections, each time that the wiring is asked for. */
  instruction: string;
  /** Said first, each time that a wiring with it is made or undone. */
  precaution?: string;
  /** The role of the instrument that it is, if the run controls it. */
  role?: string;
};

/** All that is connected during a step. A port in no link is open. */
export type Wiring = {
  parts: Readonly<Record<string, Part>>;
  links: readonly (readonly [Terminal, Terminal])[];
  /** Left out, each part has the accessories that it needs. */
  accessories?: readonly Accessory[];
  /** Anything else that the operator must know. */
  note?: string;
};

export interface WiringRequest {
  title: string;
  wiring: Wiring;
  /** Unknown at the start of a run and after a resume. */
  previous?: Wiring;
  /** What to undo and connect, in plain words. */
  instructions: string[];
  /** True when the bench rewires itself, so that an operator need not wait for anybody. */
  automatic: boolean;
}

export interface Operator {
  /** Resolves once the bench is wired as asked. Rejects when `signal` aborts. */
  connect(request: WiringRequest, signal: AbortSignal): Promise<void>;
}
