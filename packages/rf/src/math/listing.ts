/** The name of a variable in the loop, or a literal. */
export type Real = string;
export type Complex = readonly [Real, Real];

/** One number of each point of a block: `block[point · stride + index]`. The operands come first, then the results. */
export interface Slot {
  block: number;
  stride: number;
  index: number;
}

export type Instruction =
  | { operation: "load"; into: Real; from: Slot }
  | { operation: "store"; into: Slot; from: Real }
  | { operation: "+" | "-" | "*" | "/"; into: Real; left: Real; right: Real };

/** Runs a listing on every point of its blocks. */
export type Loop = (points: number, ...blocks: Float64Array[]) => void;

/** What is computed at each point, in real numbers. It folds zeros and ones, and computes each expression once. */
export class Listing {
  readonly instructions: Instruction[] = [];
  readonly #names = new Map<string, Real>();

  load(from: Slot): Real {
    return this.#once(`${from.block}[${from.index}]`, (into) => ({ operation: "load", into, from }));
  }

  store(into: Slot, from: Real): void {
    this.instructions.push({ operation: "store", into, from });
  }

  #once(expression: string, instruction: (into: Real) => Instruction): Real {
    let name = this.#names.get(expression);
    if (!name) {
      name = `v${this.#names.size}`;
      this.#names.set(expression, name);
      this.instructions.push(instruction(name));
    }
    return name;
  }

  #compute = (left: Real, operation: "+" | "-" | "*" | "/", right: Real): Real =>
    this.#once(`${left} ${operation} ${right}`, (into) => ({ operation, into, left, right }));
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
}
