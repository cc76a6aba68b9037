// Columns in dB take a logarithm in every trial, and `Math.log` takes twice as long as this.
import { type Code, f64x2, i64x2, inLanes, local, v128 } from "../wasm-binary.js";

export const LOGARITHM_VARIABLES = 4;
/** With |s| under 0.172, the first term that is left out is under the last digit. */
const TERMS = 10;
const FRACTION_BITS = 52;
const BIAS = 1023;

const number = f64x2.const;
const ifAtLeast = (...operands: [value: Code, least: Code, then: Code, otherwise: Code]): Code =>
  inLanes("choose", operands);

/**
 * With x = m·2ᵉ, √½ ≤ m < √2 and s = (m − 1)/(m + 1): ln x = e·ln 2 + 2·(s + s³/3 + s⁵/5 + …). It uses the variables from
 * `first` on. An x under 2⁻¹⁰²² counts as zero.
 */
export function logarithm(x: Code, first: number): Code {
  const [e, m, s, square] = [0, 1, 2, 3].map((n) => first + n);
  // The bits of x·√2 above the fraction are e + BIAS. As the fraction of 2⁵², they are also that number less 2⁵².
  const exponent = [x, number(Math.SQRT2), f64x2["*"], i64x2.shiftRight(FRACTION_BITS), local.set(e)];
  const reduced = [x, local.get(e), i64x2.shiftLeft(FRACTION_BITS), i64x2.sub, number(1), i64x2.add, local.set(m)];
  const ratio = [local.get(m), number(1), f64x2["-"], local.get(m), number(1), f64x2["+"], f64x2["/"], local.set(s)];
  let series: Code = number(2 / (2 * TERMS + 1));
  for (let k = TERMS - 1; k >= 0; k--)
    series = [series, local.get(square), f64x2["*"], number(2 / (2 * k + 1)), f64x2["+"]];
  const ofExponent = [
    local.get(e),
    number(2 ** FRACTION_BITS),
    v128.or,
    number(2 ** FRACTION_BITS + BIAS),
    f64x2["-"],
    number(Math.LN2),
    f64x2["*"],
  ];
  const found = [series, local.get(s), f64x2["*"], ofExponent, f64x2["+"]];
  const outside = ifAtLeast(x, number(0), number(Number.NEGATIVE_INFINITY), number(Number.NaN));
  return [
    [exponent, reduced, ratio, local.get(s), local.get(s), f64x2["*"], local.set(square)],
    ifAtLeast(x, number(Number.POSITIVE_INFINITY), x, ifAtLeast(x, number(2 ** (1 - BIAS)), found, outside)),
  ];
}
