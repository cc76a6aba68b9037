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

export type Arithmetic = "+" | "-" | "*" | "/";

export type Instruction =
  | { operation: "load"; into: Real; from: Slot; of: readonly [] }
  | { operation: "store"; at: Slot; of: readonly [Real] }
  /** The complex number that starts there was taken to be zero. */
  | { operation: "expect zero"; at: Slot; of: readonly [] }
  | { operation: Arithmetic; into: Real; of: readonly [Real, Real] }
  | { operation: "root"; into: Real; of: readonly [Real] }
  /** The third if the first is at least the second, and else the fourth. */
  | { operation: "choose"; into: Real; of: readonly [Real, Real, Real, Real] };

/** What a back end makes a loop of. */
export interface Program {
  blocks: readonly Layout[];
  /** What is the same at all the frequencies of a trial. */
  eachTrial: readonly Instruction[];
  eachPoint: readonly Instruction[];
}

/** False if a number that it expected to be zero was not, which makes its results void. */
export type Loop = (trials: number, width: number, blocks: readonly (Float64Array | number)[]) => boolean;

/** What is computed at each point, in real numbers. It folds zeros and ones, and computes each expression once. */
export class Listing {
  readonly #instructions: Instruction[] = [];
  readonly #names = new Map<string, Real>();

  load(from: Slot): Real {
    return this.#once(`${from.block}[${from.index}]`, (into) => ({ operation: "load", into, from, of: [] }));
  }

  store(at: Slot, value: Real): void {
    this.#instructions.push({ operation: "store", at, of: [value] });
  }

  expectZero(at: Slot): void {
    this.#instructions.push({ operation: "expect zero", at, of: [] });
  }

  /** Without the instructions that no result needs. */
  program(blocks: readonly Layout[]): Program {
    const needed = new Set<Real>();
    const isNeeded = (each: Instruction) => !("into" in each) || needed.has(each.into);
    for (const each of this.#instructions.toReversed())
      if (isNeeded(each)) for (const name of each.of) needed.add(name);

    const eachTrial: Instruction[] = [];
    const eachPoint: Instruction[] = [];
    const varying = new Set<Real>();
    const varies = ({ block }: Slot) => blocks[block].extent === "point" || blocks[block].extent === "frequency";
    for (const each of this.#instructions.filter(isNeeded)) {
      const atPoint = "at" in each || ("from" in each ? varies(each.from) : each.of.some((name) => varying.has(name)));
      if (atPoint && "into" in each) varying.add(each.into);
      (atPoint ? eachPoint : eachTrial).push(each);
    }
    return { blocks, eachTrial, eachPoint };
  }

  #once(expression: string, instruction: (into: Real) => Instruction): Real {
    let name = this.#names.get(expression);
    if (!name) {
      name = `v${this.#names.size}`;
      this.#names.set(expression, name);
      this.#instructions.push(instruction(name));
    }
    return name;
  }

  #compute = (left: Real, operation: Arithmetic, right: Real): Real =>
    this.#once(`${left} ${operation} ${right}`, (into) => ({ operation, into, of: [left, right] }));
  #product = (a: Real, b: Real): Real =>
    a === "0" || b === "0" ? "0" : a === "1" ? b : b === "1" ? a : this.#compute(a, "*", b);
  #sum = (a: Real, b: Real): Real => (a === "0" ? b : b === "0" ? a : this.#compute(a, "+", b));
  // −0 − b is −b for every b, zeros included.
  #difference = (a: Real, b: Real): Real => (b === "0" ? a : this.#compute(a === "0" ? "-0" : a, "-", b));

  plus = (a: Complex, b: Complex): Complex => [this.#sum(a[0], b[0]), this.#sum(a[1], b[1])];
  minus = (a: Complex, b: Complex): Complex => [this.#difference(a[0], b[0]), this.#difference(a[1], b[1])];
  conjugate = ([re, im]: Complex): Complex => [re, this.#difference("0", im)];
  times = (a: Complex, b: Complex): Complex => [
    this.#difference(this.#product(a[0], b[0]), this.#product(a[1], b[1])),
    this.#sum(this.#product(a[0], b[1]), this.#product(a[1], b[0])),
  ];

  reciprocal([re, im]: Complex): Complex {
    if (im === "0") return [this.#compute("1", "/", re), "0"];
    const size = this.#compute("1", "/", this.#sum(this.#product(re, re), this.#product(im, im)));
    return [this.#product(re, size), this.#difference("0", this.#product(im, size))];
  }

  root = (value: Real): Real => this.#once(`√${value}`, (into) => ({ operation: "root", into, of: [value] }));

  choose = (...of: [value: Real, least: Real, then: Real, otherwise: Real]): Real =>
    of[2] === of[3] ? of[2] : this.#once(of.join("?"), (into) => ({ operation: "choose", into, of }));
}
