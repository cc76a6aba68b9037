import { Arena, roomFor } from "./arena.js";
import { borrow } from "./block.js";
import { type Definition, Formula, type Outcome } from "./formula.js";
import { generatedLoop } from "./generated-loop.js";
import { Listing, type Loop, type Program } from "./listing.js";
import { type Matrix, unset } from "./matrix.js";
import { type Block, fits, type Operand, Operands, REAL, type Shape, strideOf } from "./operands.js";
import { plainLoop } from "./plain-loop.js";
import { recorderOf } from "./recording/stand-in.js";
import { simdLoop } from "./simd-loop.js";

type Blocks<Outcomes> = { [N in keyof Outcomes]: Outcomes[N] extends Formula ? Matrix : Float64Array };

function symbolOf(listing: Listing, { rows, cols, real, diagonal }: Shape, block: number): Formula {
  if (real) return new Formula(listing, 1, 1, () => [listing.load({ block, index: 0 }), "0"]);
  return new Formula(listing, rows, cols, (r, c) => {
    const index = 2 * (r * cols + c);
    if (r === c || !diagonal) return [listing.load({ block, index }), listing.load({ block, index: index + 1 })];
    listing.expectZero({ block, index });
    return ["0", "0"];
  });
}

function store(listing: Listing, result: Outcome, block: number): void {
  if (!(result instanceof Formula)) {
    listing.store({ block, index: 0 }, result.value);
    return;
  }
  const { rows, cols } = result;
  for (let element = 0; element < rows * cols; element++) {
    for (const [part, value] of result.at(Math.floor(element / cols), element % cols).entries())
      listing.store({ block, index: 2 * element + part }, value);
  }
}

function scalarLoop(program: Program): Loop {
  try {
    return generatedLoop(program);
  } catch (error) {
    if (error instanceof EvalError) return plainLoop(program);
    throw error;
  }
}

const resultShape = (result: Outcome): Shape =>
  result instanceof Formula
    ? { extent: "point", rows: result.rows, cols: result.cols, real: false, diagonal: false }
    : REAL;

/** Up to this many points, copying to a SIMD loop and back takes less time than compiling a JavaScript one. */
const MOST_COPIED_POINTS = 4096;
const forCopies = new Arena();

const copyOf = (block: Block): Block =>
  block instanceof Float64Array ? block.slice() : { ...block, data: block.data.slice() };

/** A formula for one set of shapes. Each back end's loop is made when it is first needed. */
class Compiled {
  readonly #results: Shape[];
  readonly #program: Program;
  #scalar: Loop | undefined;
  #simd: Loop | undefined;

  constructor(
    definition: Definition,
    readonly shapes: readonly Shape[],
  ) {
    const listing = new Listing();
    const results = definition(...shapes.map((shape, n) => symbolOf(listing, shape, n)));
    for (const [n, result] of results.entries()) store(listing, result, shapes.length + n);
    this.#results = results.map(resultShape);
    const layouts = [...shapes, ...this.#results].map((shape) => ({ extent: shape.extent, stride: strideOf(shape) }));
    this.#program = listing.program(layouts);
  }

  /** Undefined if an operand that was made diagonal has since been filled in. */
  run(operands: Operands): Block[] | undefined {
    const { trials, width, blocks } = operands;
    const points = trials * width;
    if (!Arena.active && width >= 2 && points <= MOST_COPIED_POINTS)
      return forCopies.use(() => this.run(operands))?.map(copyOf);
    const loop = this.#loopFor(trials, width);
    const results: Block[] = [];
    for (const { real, rows, cols } of this.#results) {
      const result = real ? borrow(points) : unset(points, rows, cols);
      results.push(result);
      blocks.push(result instanceof Float64Array ? result : result.data);
    }
    return loop(trials, width, blocks) ? results : undefined;
  }

  #loopFor(trials: number, width: number): Loop {
    const arena = Arena.active;
    if (arena && width >= 2 && trials >= 1) {
      let bytes = 0;
      for (const { stride } of this.#program.blocks) bytes += roomFor(trials * width * stride);
      arena.reserve(bytes);
      if (arena.memory) {
        this.#simd ??= simdLoop(this.#program) ?? scalarLoop(this.#program);
        return this.#simd;
      }
    }
    this.#scalar ??= scalarLoop(this.#program);
    return this.#scalar;
  }
}

/**
 * Compiles a formula of small matrices, once for each set of shapes, into one loop that keeps a point's intermediate
 * values in registers. It is several times faster than a pass over the block for each product. Where WebAssembly
 * can be had, it takes two points at a time.
 */
export function fuse<Outcomes extends [Outcome, ...Outcome[]]>(
  definition: (...operands: Formula[]) => Outcomes,
): (...operands: Operand[]) => Blocks<Outcomes> {
  const known: Compiled[] = [];
  function run(operands: Operands) {
    let compiled = known.find(({ shapes }) => fits(shapes, operands.shapes));
    if (!compiled) {
      compiled = new Compiled(definition, operands.shapes);
      known.push(compiled);
    }
    return compiled.run(operands);
  }
  const computed = (given: Operand[]) => run(new Operands(given, true)) ?? run(new Operands(given, false));
  return (...given) => (recorderOf(given)?.record(definition, given) ?? computed(given)) as Blocks<Outcomes>;
}
