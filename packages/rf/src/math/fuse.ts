import { borrow } from "./block.js";
import { Formula, type RealPart } from "./formula.js";
import { generatedLoop } from "./generated-loop.js";
import { Listing, type Loop } from "./listing.js";
import { isKnownDiagonal, type Matrix, unset } from "./matrix.js";
import { plainLoop } from "./plain-loop.js";

/** A `Float64Array` stands for a real 1×1 matrix. */
type Operand = Matrix | Float64Array;
type Outcome = Formula | RealPart;
type Definition = (...operands: Formula[]) => Outcome[];
type Blocks<Outcomes> = { [N in keyof Outcomes]: Outcomes[N] extends Formula ? Matrix : Float64Array };

interface Compiled {
  /** Undefined for a real part. */
  shapes: ({ rows: number; cols: number } | undefined)[];
  run: Loop;
}

function symbolOf(listing: Listing, operand: Operand, block: number): Formula {
  if (operand instanceof Float64Array)
    return new Formula(listing, 1, 1, () => [listing.load({ block, stride: 1, index: 0 }), "0"]);
  const { rows, cols } = operand;
  const diagonal = isKnownDiagonal(operand);
  const load = (index: number) => listing.load({ block, stride: 2 * rows * cols, index });
  return new Formula(listing, rows, cols, (r, c) =>
    r !== c && diagonal ? ["0", "0"] : [load(2 * (r * cols + c)), load(2 * (r * cols + c) + 1)],
  );
}

function store(listing: Listing, result: Outcome, block: number): void {
  if (!(result instanceof Formula)) {
    listing.store({ block, stride: 1, index: 0 }, result.value);
    return;
  }
  const { rows, cols } = result;
  for (let element = 0; element < rows * cols; element++) {
    for (const [part, value] of result.at(Math.floor(element / cols), element % cols).entries())
      listing.store({ block, stride: 2 * rows * cols, index: 2 * element + part }, value);
  }
}

function loopOf({ instructions }: Listing, blocks: number): Loop {
  try {
    return generatedLoop(instructions, blocks);
  } catch (error) {
    if (error instanceof EvalError) return plainLoop(instructions);
    throw error;
  }
}

function compile(definition: Definition, operands: readonly Operand[]): Compiled {
  const listing = new Listing();
  const results = definition(...operands.map((operand, n) => symbolOf(listing, operand, n)));
  for (const [n, result] of results.entries()) store(listing, result, operands.length + n);
  return {
    shapes: results.map((result) => (result instanceof Formula ? { rows: result.rows, cols: result.cols } : undefined)),
    run: loopOf(listing, operands.length + results.length),
  };
}

const dataOf = (operand: Operand): Float64Array => (operand instanceof Float64Array ? operand : operand.data);
const pointsOf = (operand: Operand): number => (operand instanceof Float64Array ? operand.length : operand.points);

/**
 * Compiles a formula of small matrices, once for each set of shapes, into one loop that keeps a point's intermediate
 * values in registers. It is several times faster than a pass over the block for each product.
 */
export function fuse<Outcomes extends [Outcome, ...Outcome[]]>(
  definition: (...operands: Formula[]) => Outcomes,
): (...operands: Operand[]) => Blocks<Outcomes> {
  const loops = new Map<string, Compiled>();
  return (...operands) => {
    const points = pointsOf(operands[0]);
    let key = "";
    for (const operand of operands) {
      if (pointsOf(operand) !== points)
        throw new RangeError(`Blocks of ${points} and ${pointsOf(operand)} points do not fit`);
      key +=
        operand instanceof Float64Array
          ? "r"
          : String.fromCharCode(operand.rows, isKnownDiagonal(operand) ? 0 : operand.cols);
    }
    const loop = loops.get(key) ?? compile(definition, operands);
    loops.set(key, loop);
    const results = loop.shapes.map((shape) => (shape ? unset(points, shape.rows, shape.cols) : borrow(points)));
    loop.run(points, ...operands.map(dataOf), ...results.map(dataOf));
    return results as Blocks<Outcomes>;
  };
}
