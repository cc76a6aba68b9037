// Small complex matrices as symbols. `fuse` turns a formula in them into one loop over the points of a block.
import type { Complex, Listing, Real } from "./listing.js";
import { range } from "./range.js";

/** One real number a point, which `fuse` gives as a `Float64Array`. */
export interface RealPart {
  readonly value: Real;
}

export type Outcome = Formula | RealPart;
export type Definition = (...operands: Formula[]) => Outcome[];

/** A number stands for a real 1×1 matrix. */
type Term = Formula | number;

/** An element is written into the listing only when something asks for it. */
export class Formula {
  readonly #known: Complex[] = [];

  constructor(
    private readonly listing: Listing,
    readonly rows: number,
    readonly cols: number,
    private readonly compute: (row: number, col: number) => Complex,
  ) {}

  /** A matrix of 1×1 formulas. */
  static of(grid: readonly (readonly Formula[])[]): Formula {
    return new Formula(grid[0][0].listing, grid.length, grid[0].length, (r, c) => grid[r][c].at(0, 0));
  }

  at(row: number, col: number): Complex {
    this.#known[row * this.cols + col] ??= this.compute(row, col);
    return this.#known[row * this.cols + col];
  }

  element(row: number, col: number): Formula {
    return new Formula(this.listing, 1, 1, () => this.at(row, col));
  }

  /** The rows and columns named, in that order. */
  pick(rows: readonly number[], cols: readonly number[] = rows): Formula {
    return new Formula(this.listing, rows.length, cols.length, (r, c) => this.at(rows[r], cols[c]));
  }

  /** Of the first element. */
  real(): RealPart {
    return { value: this.at(0, 0)[0] };
  }

  imaginary(): RealPart {
    return { value: this.at(0, 0)[1] };
  }

  /** As `real`, to go on with. */
  realPart(): Formula {
    return this.#like((r, c) => [this.at(r, c)[0], "0"]);
  }

  imaginaryPart(): Formula {
    return this.#like((r, c) => [this.at(r, c)[1], "0"]);
  }

  timesJ(): Formula {
    return this.#like((r, c) => this.listing.times(this.at(r, c), ["0", "1"]));
  }

  /** Of each element's real part. */
  root(): Formula {
    return this.#like((r, c) => [this.listing.apply("root", this.at(r, c)[0]), "0"]);
  }

  /** The natural logarithm of each element's real part. */
  log(): Formula {
    return this.#like((r, c) => [this.listing.apply("log", this.at(r, c)[0]), "0"]);
  }

  /** e to the power of each element. */
  exp(): Formula {
    const { apply, times } = this.listing;
    return this.#like((r, c) => {
      const [re, im] = this.at(r, c);
      return times([apply("exp", re), "0"], [apply("cos", im), apply("sin", im)]);
    });
  }

  /** Of a 1×1, from −π to π. tan(φ/2) is y/(r + x) and also (r − x)/y, and on each side one of them loses no digits. */
  angle(): Formula {
    const x = this.realPart();
    const y = this.imaginaryPart();
    const r = this.squared().root();
    const tangent = r.ifAtLeast(Number.MIN_VALUE, x.ifAtLeast(0, y.over(r.plus(x)), r.minus(x).over(y)), r);
    return this.#like(() => [this.listing.apply("atan", tangent.at(0, 0)[0]), "0"]).scaled(2);
  }

  /** `then` where the real part of this 1×1 is at least `least`, and `otherwise` where it is less or NaN. */
  ifAtLeast(least: Term, then: Term, otherwise: Term): Formula {
    const [limit, first, second] = [least, then, otherwise].map((term) => this.#formula(term));
    this.#mustFit(second, first.rows === second.rows && first.cols === second.cols);
    const part = (r: number, c: number, i: 0 | 1) =>
      this.listing.choose(this.at(0, 0)[0], limit.at(0, 0)[0], first.at(r, c)[i], second.at(r, c)[i]);
    return first.#like((r, c) => [part(r, c, 0), part(r, c, 1)]);
  }

  /** The sum of |element|². */
  squared(): Formula {
    const { plus, times } = this.listing;
    const parts = () => range(0, this.rows).flatMap((r) => range(0, this.cols).flatMap((c) => this.at(r, c)));
    return new Formula(this.listing, 1, 1, () =>
      parts()
        .map((part) => times([part, "0"], [part, "0"]))
        .reduce(plus),
    );
  }

  /** (first row − second row)/√2. A single row stays as it is. */
  differential(): Formula {
    if (this.rows === 1) return this;
    const { minus, times } = this.listing;
    return new Formula(this.listing, 1, this.cols, (_, c) =>
      times(minus(this.at(0, c), this.at(1, c)), [`${Math.SQRT1_2}`, "0"]),
    );
  }

  plus(term: Term): Formula {
    const other = this.#formula(term);
    this.#mustFit(other, this.rows === other.rows && this.cols === other.cols);
    return this.#like((r, c) => this.listing.plus(this.at(r, c), other.at(r, c)));
  }

  minus(term: Term): Formula {
    const other = this.#formula(term);
    this.#mustFit(other, this.rows === other.rows && this.cols === other.cols);
    return this.#like((r, c) => this.listing.minus(this.at(r, c), other.at(r, c)));
  }

  times(other: Formula): Formula {
    this.#mustFit(other, this.cols === other.rows);
    const { plus, times } = this.listing;
    const element = (r: number, c: number) => {
      let sum: Complex = ["0", "0"];
      for (let k = 0; k < this.cols; k++) sum = plus(sum, times(this.at(r, k), other.at(k, c)));
      return sum;
    };
    return new Formula(this.listing, this.rows, other.cols, element);
  }

  /** Each element times a 1×1 factor. */
  scaled(factor: Term): Formula {
    return this.#like((r, c) => this.listing.times(this.at(r, c), this.#formula(factor).at(0, 0)));
  }

  /** Each element divided by a 1×1. */
  over(divisor: Term): Formula {
    return this.scaled(typeof divisor === "number" ? 1 / divisor : divisor.inverse());
  }

  adjoint(): Formula {
    return new Formula(this.listing, this.cols, this.rows, (r, c) => this.listing.conjugate(this.at(c, r)));
  }

  /** I − this. */
  fromIdentity(): Formula {
    return this.#like((r, c) => this.listing.minus([r === c ? "1" : "0", "0"], this.at(r, c)));
  }

  /** States that it is Hermitian, so that only the upper triangle is computed. */
  hermitian(): Formula {
    return this.#like((r, c) =>
      r === c ? [this.at(r, c)[0], "0"] : r < c ? this.at(r, c) : this.listing.conjugate(this.at(c, r)),
    );
  }

  /** this·c·thisᴴ, for a Hermitian c. */
  propagating(c: Formula): Formula {
    return this.times(c.hermitian()).times(this.adjoint()).hermitian();
  }

  /** By cofactors, which suits the few ports of one side of a network. */
  inverse(): Formula {
    this.#mustFit(this, this.rows === this.cols);
    const { minus, times } = this.listing;
    const [all, without] = [range(0, this.rows), (list: number[], skip: number) => list.filter((i) => i !== skip)];
    const minor = ([row, ...rows]: number[], cols: number[]): Complex =>
      cols.length === 0
        ? ["1", "0"]
        : cols
            .map((col) => times(this.at(row, col), minor(rows, without(cols, col))))
            .reduceRight((rest, term) => minus(term, rest));
    const scale = this.listing.reciprocal(minor(all, all));
    return this.#like((r, c) =>
      times(minor(without(all, c), without(all, r)), (r + c) % 2 ? minus(["0", "0"], scale) : scale),
    );
  }

  #formula(term: Term): Formula {
    return typeof term === "number" ? new Formula(this.listing, 1, 1, () => [`${term}`, "0"]) : term;
  }

  #like(element: (row: number, col: number) => Complex): Formula {
    return new Formula(this.listing, this.rows, this.cols, element);
  }

  #mustFit(other: Formula, fits: boolean): void {
    if (!fits) throw new RangeError(`Matrices of ${this.rows}×${this.cols} and ${other.rows}×${other.cols} do not fit`);
  }
}
