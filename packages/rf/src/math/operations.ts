// The arithmetic of a listing, and its meaning.

export type Arithmetic = "+" | "-" | "*" | "/";

/** They have their names in `Math`, and WebAssembly has none of them. */
const FUNCTIONS = ["log", "exp", "cos", "sin", "atan"] as const;
export type MathFunction = (typeof FUNCTIONS)[number];

export const isMathFunction = (name: string): name is MathFunction => (FUNCTIONS as readonly string[]).includes(name);

/** `choose` gives its third operand if the first is at least the second, and else the fourth. */
export type Operation = Arithmetic | MathFunction | "root" | "choose";

type OnBlocks = (out: Float64Array, ...operands: Float64Array[]) => void;

/** Each has a loop of its own, which the engine can compile for that one operation. */
export const OPERATIONS: Readonly<Record<Operation, OnBlocks>> = {
  "+"(out, a, b) {
    for (let p = 0; p < out.length; p++) out[p] = a[p] + b[p];
  },
  "-"(out, a, b) {
    for (let p = 0; p < out.length; p++) out[p] = a[p] - b[p];
  },
  "*"(out, a, b) {
    for (let p = 0; p < out.length; p++) out[p] = a[p] * b[p];
  },
  "/"(out, a, b) {
    for (let p = 0; p < out.length; p++) out[p] = a[p] / b[p];
  },
  root(out, a) {
    for (let p = 0; p < out.length; p++) out[p] = Math.sqrt(a[p]);
  },
  choose(out, a, least, then, otherwise) {
    for (let p = 0; p < out.length; p++) out[p] = a[p] >= least[p] ? then[p] : otherwise[p];
  },
  log(out, a) {
    for (let p = 0; p < out.length; p++) out[p] = Math.log(a[p]);
  },
  exp(out, a) {
    for (let p = 0; p < out.length; p++) out[p] = Math.exp(a[p]);
  },
  cos(out, a) {
    for (let p = 0; p < out.length; p++) out[p] = Math.cos(a[p]);
  },
  sin(out, a) {
    for (let p = 0; p < out.length; p++) out[p] = Math.sin(a[p]);
  },
  atan(out, a) {
    for (let p = 0; p < out.length; p++) out[p] = Math.atan(a[p]);
  },
};
