import { type Arithmetic, type MathFunction, OPERATIONS, type Operation } from "./operations.js";

/** The name of a variable in the loop, or a literal. */
export type Real = string;
export type Complex = readonly [Real, Real];

export const isVariable = (real: Real): boolean => real.startsWith("v");

/**
 * A loop goes through `trials` trials of `width` frequencies each. A block has an entry for each of those points, or only
 * one for each trial, or for each frequency. A `number` is given as it is.
 */
export type Extent = "point" | "trial" | "frequency" | "number";

/** An entry is `stride` numbers long. */
export interface Layout {
  extent: Extent;
  stride: number;
}

/** One number of each entry of a block. The operands come first, then the results. */
export interface Slot {
  block: number;
  index: number;
}

export type Instruction =
  | { operation: "load"; into: Real; from: Slot; of: readonly [] }
  | { operation: "store"; at: Slot; of: readonly [Real] }
  /** The complex number that starts there was taken to be zero. */
  | { operation: "expect zero"; at: Slot; of: readonly [] }
  | { operation: Operation; into: Real; of: readonly Real[] };

/** What a back end makes a loop of. */
export interface Program {
  blocks: readonly Layout[];
  /** What is the same at all the frequencies of a trial. */
  eachTrial: readonly Instruction[];
  eachPoint: readonly Instruction[];
}

/** False if a number that it expected to be zero was not, which makes its results void. */
export type Loop = (trials: number, width: number, blocks: readonly (Float64Array | number)[]) => boolean;

/** The literal that an operation on literals gives. */
function folded(operation: Operation, of: readonly Real[]): Real {
  const out = new Float64Array(1);
  OPERATIONS[operation](out, ...of.map((literal) => Float64Array.of(Number(literal))));
  return `${out[0]}`;
}

/** What is computed at each point, in real numbers. It folds literals and signs, and computes each expression once. */
export class Listing {
  readonly instructions: Instruction[] = [];
  readonly #names = new Map<string, Real>();
  /** Of each variable that is only the negative of another, that other. */
  readonly #negativeOf = new Map<Real, Real>();

  load(from: Slot): Real {
    const expression = `${from.block}[${from.index}]`;
    return this.#names.get(expression) ?? this.#add(expression, { operation: "load", into: this.#next, from, of: [] });
  }

  store(at: Slot, value: Real): void {
    this.instructions.push({ operation: "store", at, of: [value] });
  }

  expectZero(at: Slot): void {
    this.instructions.push({ operation: "expect zero", at, of: [] });
  }

  /** Without the instructions that no result needs. */
  program(blocks: readonly Layout[]): Program {
    const needed = new Set<Real>();
    const isNeeded = (each: Instruction) => !("into" in each) || needed.has(each.into);
    for (const each of this.instructions.toReversed()) if (isNeeded(each)) for (const name of each.of) needed.add(name);

    const eachTrial: Instruction[] = [];
    const eachPoint: Instruction[] = [];
    const varying = new Set<Real>();
    const varies = ({ block }: Slot) => blocks[block].extent === "point" || blocks[block].extent === "frequency";
    for (const each of this.instructions.filter(isNeeded)) {
      const atPoint = "at" in each || ("from" in each ? varies(each.from) : each.of.some((name) => varying.has(name)));
      if (atPoint && "into" in each) varying.add(each.into);
      (atPoint ? eachPoint : eachTrial).push(each);
    }
    return { blocks, eachTrial, eachPoint };
  }

  get #next(): Real {
    return `v${this.#names.size}`;
  }

  #add(expression: string, instruction: Instruction & { into: Real }): Real {
    this.#names.set(expression, instruction.into);
    this.instructions.push(instruction);
    return instruction.into;
  }

  #once(expression: string, operation: Operation, of: readonly Real[]): Real {
    if (!of.some(isVariable)) return folded(operation, of);
    return this.#names.get(expression) ?? this.#add(expression, { operation, into: this.#next, of });
  }

  #compute(a: Real, operation: Arithmetic, b: Real): Real {
    const commutes = operation === "+" || operation === "*";
    return this.#once(commutes && b < a ? `${b} ${operation} ${a}` : `${a} ${operation} ${b}`, operation, [a, b]);
  }

  /** −0 − x is −x for every x, zeros included. */
  #negative(value: Real): Real {
    const known = this.#negativeOf.get(value);
    if (known) return known;
    const negative = this.#compute("-0", "-", value);
    if (isVariable(negative)) this.#negativeOf.set(negative, value);
    return negative;
  }

  #product(a: Real, b: Real): Real {
    if (a === "0" || b === "0") return "0";
    if (a === "1" || b === "1") return a === "1" ? b : a;
    if (a === "-1" || this.#negativeOf.has(a)) return this.#negative(this.#product(this.#negative(a), b));
    if (b === "-1" || this.#negativeOf.has(b)) return this.#negative(this.#product(a, this.#negative(b)));
    return this.#compute(a, "*", b);
  }

  #sum(a: Real, b: Real): Real {
    if (a === "0" || b === "0") return a === "0" ? b : a;
    if (this.#negativeOf.has(b)) return this.#compute(a, "-", this.#negative(b));
    return this.#negativeOf.has(a) ? this.#compute(b, "-", this.#negative(a)) : this.#compute(a, "+", b);
  }

  #difference(a: Real, b: Real): Real {
    if (b === "0") return a;
    return a === "0" || this.#negativeOf.has(b) ? this.#sum(a, this.#negative(b)) : this.#compute(a, "-", b);
  }

  plus = (a: Complex, b: Complex): Complex => [this.#sum(a[0], b[0]), this.#sum(a[1], b[1])];
  minus = (a: Complex, b: Complex): Complex => [this.#difference(a[0], b[0]), this.#difference(a[1], b[1])];
  conjugate = (z: Complex): Complex => [z[0], this.#difference("0", z[1])];
  times = (a: Complex, b: Complex): Complex => [
    this.#difference(this.#product(a[0], b[0]), this.#product(a[1], b[1])),
    this.#sum(this.#product(a[0], b[1]), this.#product(a[1], b[0])),
  ];

  reciprocal([re, im]: Complex): Complex {
    if (im === "0") return [this.#compute("1", "/", re), "0"];
    const size = this.#compute("1", "/", this.#sum(this.#product(re, re), this.#product(im, im)));
    return [this.#product(re, size), this.#difference("0", this.#product(im, size))];
  }

  apply = (name: MathFunction | "root", value: Real): Real => this.#once(`${name} ${value}`, name, [value]);

  choose(...of: [value: Real, least: Real, then: Real, otherwise: Real]): Real {
    const [value, least, then, otherwise] = of;
    if (!isVariable(value) && !isVariable(least)) return Number(value) >= Number(least) ? then : otherwise;
    return then === otherwise ? then : this.#once(of.join("?"), "choose", of);
  }
}
