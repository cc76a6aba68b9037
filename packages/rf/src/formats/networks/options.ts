import type { TableOptions } from "../tables/sheet.js";

export interface NetworkOptions extends TableOptions {
  /** The true single-ended reference in ohms, for all ports or for each, or `comments` for HFSS port impedances. */
  reference?: number | number[] | "comments";
  /** The order of the rows, such as `D1,2 C1,2 D3,4 C3,4`, or `single-ended`. */
  modes?: string;
  /** How a Touchstone noise block gives Rn, where that is not as its version prescribes. */
  rn?: "ohms" | "normalised";
  /** The columns of a table to read, by heading or by number. Two that name no entry are a one-port. */
  columns?: (string | number)[];
  /** Lets a table leave entries out: the part is taken as reciprocal, and as matched where it has no reflection. */
  passive?: boolean;
  /** The only ports that the caller will use, counted from 1. A table need not have the entries of others. */
  usedPorts?: readonly number[];
}
