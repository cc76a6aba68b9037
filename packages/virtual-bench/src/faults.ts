import { decibels, duration } from "@noisewave/core";
import { z } from "zod";
import type { Draws, Random } from "./physics/random.js";

const ROLES = ["vna", "powerSensor", "analyzer", "tuner", "switch", "supply", "thermometer"] as const;
export type Role = (typeof ROLES)[number];

const OF_THE_LINK = ["time-out", "dropped-connection", "split-reply", "delayed-reply", "stale-answer"] as const;

/** The instruments that can have each fault. */
const VICTIMS = {
  "time-out": ROLES,
  "dropped-connection": ROLES,
  "split-reply": ROLES,
  "delayed-reply": ROLES,
  "stale-answer": ROLES,
  "instrument-error": ROLES,
  overload: ["vna", "analyzer"],
  "missing-value": ["vna", "powerSensor", "analyzer", "supply", "thermometer"],
  "stuck-probe": ["tuner"],
  "stuck-switch": ["switch"],
  "current-change": ["supply"],
  interference: ["vna", "analyzer", "tuner"],
} as const satisfies Record<string, readonly Role[]>;

export type FaultKind = keyof typeof VICTIMS;

export const faultOptions = z
  .strictObject({
    kind: z.enum(Object.keys(VICTIMS) as FaultKind[]),
    instrument: z.enum(ROLES).optional().describe("Default: vna, or the only one that can have this fault"),
    at: z.int().min(1).optional().describe("The first measurement or move that it can strike, counted from 1"),
    rate: z.number().gt(0).max(1).optional().describe("The chance that it strikes each one"),
    repeat: z.enum(["once", "always"]).optional().describe("Default: once, or always if there is a rate"),
    delay: duration.prefault("200 ms").describe("Of a delayed reply, in real time"),
    size: decibels.prefault("3 dB").describe("Of interference, or of a change of current: 3 dB doubles it"),
  })
  .transform((fault, context) => {
    const victims: readonly Role[] = VICTIMS[fault.kind];
    const instrument = fault.instrument ?? victims[0];
    if (!victims.includes(instrument)) {
      const message = `the ${instrument} cannot have the fault ${fault.kind}: choose ${victims.join(" or ")}`;
      context.issues.push({ code: "custom", message, input: fault, path: ["instrument"] });
    }
    return { ...fault, instrument, repeat: fault.repeat ?? (fault.rate === undefined ? "once" : "always") };
  });

export type Fault = z.output<typeof faultOptions>;

export interface StruckFault {
  kind: FaultKind;
  instrument: Role;
  /** Counted as the fault's `at` is. */
  measurement: number;
}

export const ofKind = (faults: readonly Fault[], kind: FaultKind) => faults.find((fault) => fault.kind === kind);
export const ofTheLink = (faults: readonly Fault[]) =>
  faults.find(({ kind }) => (OF_THE_LINK as readonly string[]).includes(kind));

/** Decides which faults strike each measurement. */
export class Faults {
  readonly struck: StruckFault[] = [];
  #armed: { fault: Fault; seen: number; random: Random }[] = [];
  #added = 0;

  constructor(private readonly draws: Draws) {}

  /** Its measurements are counted from now. */
  add(fault: Fault): void {
    this.#armed.push({ fault, seen: 0, random: this.draws.fixed("fault", this.#added++) });
  }

  clear(): void {
    this.#armed = [];
  }

  /** Call once a measurement. The `immune` kind cannot affect this one, and does not count it. */
  next(instrument: Role, immune?: FaultKind): Fault[] {
    const striking: Fault[] = [];
    this.#armed = this.#armed.filter((armed) => {
      const { fault } = armed;
      if (fault.instrument !== instrument || fault.kind === immune) return true;
      if (++armed.seen < (fault.at ?? 1) || armed.random.uniform() > (fault.rate ?? 1)) return true;
      striking.push(fault);
      this.struck.push({ kind: fault.kind, instrument, measurement: armed.seen });
      return fault.repeat === "always";
    });
    return striking;
  }
}
