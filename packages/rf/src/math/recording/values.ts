// What a recording is made of: values, and the calls of formulas that give them.
import { isVariable, type Real } from "../listing.js";
import type { Kind, Template } from "./template.js";

/** `stride` numbers for each trial, or for each frequency of the sweep, of which a value is the one at `index`. */
export interface Source {
  data: Float64Array;
  stride: number;
  index: number;
}

/** One real number at every point. */
export interface Value {
  /** A literal, or a name that no other value of its recording has. */
  name: Real;
  kind: Kind;
  source?: Source;
}

export const literal = (name: Real): Value => ({ name, kind: name === "0" || name === "1" ? name : "number" });

export class Call {
  /** The values that it computes, by their names in the template, as far as they have been asked for. */
  readonly own = new Map<Real, Value>();

  constructor(
    readonly template: Template,
    private readonly operands: readonly (readonly Value[])[],
    private readonly newName: () => Real,
  ) {}

  /** What a name of the template stands for in this call. */
  value(real: Real): Value {
    if (!isVariable(real)) return literal(real);
    const slot = this.template.loads.get(real);
    if (slot) return this.operands[slot.block][slot.index];
    const value = this.own.get(real) ?? { name: this.newName(), kind: this.template.kinds.get(real) as Kind };
    this.own.set(real, value);
    return value;
  }
}
