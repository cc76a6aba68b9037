// A formula for operands of known kinds. Its calls differ only in what they load, so it is listed just once.

import { type Definition, Formula } from "../formula.js";
import { Listing, type Real, type Slot } from "../listing.js";
import { type Computation, type Stretch, stretchesOf } from "./stretches.js";

/** The numbers of an entry: one of a real block, and otherwise each element's real and imaginary part, row by row. */
export interface Entry<Each> {
  rows: number;
  cols: number;
  numbers: readonly Each[];
}

/** A zero or a one, which folds away, any other number that is the same everywhere, or else what it varies with. */
export type Kind = "0" | "1" | "number" | "trial" | "frequency" | "point";

/** What some of a template's results need. */
export interface Needs {
  loaded: Real[];
  ofTrial: Computation[];
  ofFrequency: Computation[];
  stretches: Stretch[];
}

/** Without those that nothing needs. It adds what the others read to `needed`. */
function neededAmong(computations: readonly Computation[], needed: Set<Real>): Computation[] {
  const kept: Computation[] = [];
  for (let n = computations.length - 1; n >= 0; n--) {
    const { into, of } = computations[n];
    if (!needed.has(into)) continue;
    kept.push(computations[n]);
    for (let k = 0; k < of.length; k++) needed.add(of[k]);
  }
  return kept.reverse();
}

const together = (a: Kind, b: Kind = "number"): Kind => (a === "number" ? b : b === "number" || b === a ? a : "point");

function symbolOf(listing: Listing, { rows, cols, numbers }: Entry<Kind>, block: number): Formula {
  const realAt = (index: number) =>
    numbers[index] === "0" || numbers[index] === "1" ? numbers[index] : listing.load({ block, index });
  return new Formula(listing, rows, cols, (r, c) =>
    numbers.length === 1 ? [realAt(0), "0"] : [realAt(2 * (r * cols + c)), realAt(2 * (r * cols + c) + 1)],
  );
}

function entryOf(result: ReturnType<Definition>[number]): Entry<Real> {
  if (!(result instanceof Formula)) return { rows: 1, cols: 1, numbers: [result.value] };
  const { rows, cols } = result;
  const numbers: Real[] = [];
  for (let r = 0; r < rows; r++) for (let c = 0; c < cols; c++) numbers.push(...result.at(r, c));
  return { rows, cols, numbers };
}

export class Template {
  readonly results: Entry<Real>[];
  /** The variables that are an operand's numbers. */
  readonly loads = new Map<Real, Slot>();
  /** Of every variable. */
  readonly kinds = new Map<Real, Kind>();
  readonly #computations: Computation[] = [];
  readonly #needs = new Map<string, Needs>();

  constructor(definition: Definition, operands: readonly Entry<Kind>[]) {
    const listing = new Listing();
    this.results = definition(...operands.map((each, block) => symbolOf(listing, each, block))).map(entryOf);
    listing.instructions.forEach((each) => {
      if (each.operation === "load") {
        this.loads.set(each.into, each.from);
        this.kinds.set(each.into, operands[each.from.block].numbers[each.from.index]);
      } else if ("into" in each) {
        this.#computations.push(each);
        this.kinds.set(
          each.into,
          each.of.reduce((kind: Kind, real) => together(kind, this.kinds.get(real)), "number"),
        );
      }
    });
  }

  /** The same object for the same results. */
  needsOf(wanted: readonly Real[]): Needs {
    const needs = this.#needs.get(`${wanted}`) ?? this.#findNeeds(wanted);
    this.#needs.set(`${wanted}`, needs);
    return needs;
  }

  #findNeeds(wanted: readonly Real[]): Needs {
    const needed = new Set(wanted);
    const computations = neededAmong(this.#computations, needed);
    const varying = (...kinds: Kind[]) =>
      computations.filter(({ into }) => kinds.includes(this.kinds.get(into) as Kind));
    return {
      loaded: [...this.loads.keys()].filter((real) => needed.has(real)),
      ofTrial: varying("number", "trial"),
      ofFrequency: varying("number", "frequency"),
      stretches: stretchesOf(varying("point"), wanted),
    };
  }
}

const templates = new WeakMap<Definition, Map<string, Template>>();

export function templateOf(definition: Definition, operands: readonly Entry<Kind>[]): Template {
  const known = templates.get(definition) ?? new Map<string, Template>();
  const signature = operands.map(({ rows, numbers }) => `${rows} ${numbers}`).join(";");
  const template = known.get(signature) ?? new Template(definition, operands);
  templates.set(definition, known.set(signature, template));
  return template;
}
