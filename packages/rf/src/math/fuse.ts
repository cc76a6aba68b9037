import { borrow } from "./block.js";
import { Formula, Listing, type RealPart } from "./formula.js";
import { isKnownDiagonal, type Matrix, unset } from "./matrix.js";

/** A `Float64Array` stands for a real 1×1 matrix. */
type Operand = Matrix | Float64Array;
type Outcome = Formula | RealPart;
type Definition = (...operands: Formula[]) => Outcome[];
type Blocks<Outcomes> = { [N in keyof Outcomes]: Outcomes[N] extends Formula ? Matrix : Float64Array };

interface Loop {
  /** Undefined for a real part. */
  shapes: ({ rows: number; cols: number } | undefined)[];
  run(points: number, ...blocks: Float64Array[]): void;
}

function compile(definition: Definition, operands: readonly Operand[]): Loop {
  const listing = new Listing();
  const symbols = operands.map((operand, n) => {
    if (operand instanceof Float64Array) return new Formula(listing, 1, 1, () => [listing.value(`x${n}[p]`), "0"]);
    const { rows, cols } = operand;
    const part = (index: number) =>
      listing.value(`x${n}[${listing.value(`p * ${2 * rows * cols} | 0`)} + ${index} | 0]`);
    return new Formula(listing, rows, cols, (r, c) =>
      r !== c && isKnownDiagonal(operand) ? ["0", "0"] : [part(2 * (r * cols + c)), part(2 * (r * cols + c) + 1)],
    );
  });
  const results = definition(...symbols);
  for (const [n, result] of results.entries()) {
    if (!(result instanceof Formula)) {
      listing.lines.push(`z${n}[p] = ${result.value};`);
      continue;
    }
    const { rows, cols } = result;
    for (let index = 0; index < 2 * rows * cols; index++) {
      const value = result.at(Math.floor(index / 2 / cols), (index >> 1) % cols)[index % 2];
      listing.lines.push(`z${n}[${listing.value(`p * ${2 * rows * cols} | 0`)} + ${index} | 0] = ${value};`);
    }
  }
  const names = [...operands.map((_, n) => `x${n}`), ...results.map((_, n) => `z${n}`)];
  // The text holds only these names and constants: no data ever becomes code.
  const run = new Function("points", ...names, `for (let p = 0; p < points; p++) {\n${listing.lines.join("\n")}\n}`);
  return {
    shapes: results.map((result) => (result instanceof Formula ? { rows: result.rows, cols: result.cols } : undefined)),
    run: run as Loop["run"],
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
  const loops = new Map<string, Loop>();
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
