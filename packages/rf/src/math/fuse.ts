import { Arena, roomFor } from "./arena.js";
import { borrow } from "./block.js";
import { Formula, type RealPart } from "./formula.js";
import { generatedLoop } from "./generated-loop.js";
import { type Layout, Listing, type Loop, type Program } from "./listing.js";
import { type Matrix, unset } from "./matrix.js";
import { fits, type Operand, Operands, type Shape } from "./operands.js";
import { plainLoop } from "./plain-loop.js";
import { simdLoop } from "./simd-loop.js";

type Outcome = Formula | RealPart;
type Definition = (...operands: Formula[]) => Outcome[];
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

const pointByPoint = (shape?: { rows: number; cols: number }): Layout => ({
  extent: "point",
  stride: shape ? 2 * shape.rows * shape.cols : 1,
});

/** A formula for one set of shapes. Each back end's loop is made when it is first needed. */
class Compiled {
  /** Undefined for a real part. */
  readonly #results: ({ rows: number; cols: number } | undefined)[];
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
    this.#results = results.map((each) => (each instanceof Formula ? { rows: each.rows, cols: each.cols } : undefined));
    this.#program = listing.program([
      ...shapes.map((shape) => ({ ...pointByPoint(shape.real ? undefined : shape), extent: shape.extent })),
      ...this.#results.map(pointByPoint),
    ]);
  }

  /** Undefined if an operand that was made diagonal has since been filled in. */
  run({ trials, width, blocks }: Operands): (Matrix | Float64Array)[] | undefined {
    const points = trials * width;
    const loop = this.#loopFor(trials, width);
    const results: (Matrix | Float64Array)[] = [];
    for (const shape of this.#results) {
      const matrix = shape && unset(points, shape.rows, shape.cols);
      const data = matrix ? matrix.data : borrow(points);
      results.push(matrix ?? data);
      blocks.push(data);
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
 * values in registers. It is several times faster than a pass over the block for each product. In Monte Carlo trials, or
 * any other `Scratch`, it takes two points at a time.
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
  return (...given) => (run(new Operands(given, true)) ?? run(new Operands(given, false))) as Blocks<Outcomes>;
}
