import { type Fault, ofKind } from "../faults.js";

/** How much of a wave an overloaded or failing receiver reports: wrong, but not so wrong that it shows. */
const COMPRESSION = 0.8;

/** Does to a measurement's traces what its faults do. `exponent` is 1 for waves and 2 for powers. */
export function spoil(traces: Iterable<Float64Array>, faults: readonly Fault[], overloaded: boolean, exponent: 1 | 2) {
  const compressed = overloaded || ofKind(faults, "instrument-error");
  const missing = ofKind(faults, "missing-value");
  for (const trace of traces) {
    if (compressed) for (let at = 0; at < trace.length; at++) trace[at] *= COMPRESSION ** exponent;
    if (!missing) continue;
    const width = exponent === 1 ? 2 : 1;
    const middle = width * Math.floor(trace.length / width / 2);
    trace.fill(Number.NaN, middle, middle + width);
  }
}
