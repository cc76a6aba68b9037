import { isInputError, type Warning } from "../../errors.js";
import type { Network } from "../../networks/network.js";
import { isCiti } from "../layouts/citi.js";
import { refuseForeign } from "../layouts/foreign.js";
import { HEAD_LENGTH } from "../layouts/index.js";
import { asciiCompatible } from "../text.js";
import { networkFromTouchstone } from "../touchstone/read.js";
import { ENTRY_NAME } from "./entries.js";
import { networkFromTable } from "./from-table.js";
import type { NetworkOptions } from "./options.js";

const TOUCHSTONE_NAME = /\.([syzhg]\d+p|snp|ts)$/i;
const TOUCHSTONE_TEXT = /^\s*(\[Version\]\s*2|#(\s*([kmg]?hz|[syzhg]|ri|ma|db|r\s+[\d.]+)(?=\s|$)){2})/im;

const headOf = (bytes: Uint8Array, options: NetworkOptions) =>
  new TextDecoder().decode(asciiCompatible(bytes, options).subarray(0, HEAD_LENGTH));

/**
 * A Touchstone file, a CITI file or a table of S-parameters, as a single-ended network in 50 Ω. A doubt that the options
 * do not settle is an error.
 */
export function readNetwork(bytes: Uint8Array, options: NetworkOptions): { network: Network; warnings: Warning[] } {
  try {
    if (TOUCHSTONE_NAME.test(options.name)) return networkFromTouchstone(bytes, options);
  } catch (error) {
    if (!isInputError(error)) throw error;
    const head = headOf(bytes, options);
    if (isCiti(head)) return networkFromTable(bytes, options);
    refuseForeign(head, options.name);
    throw error;
  }
  const head = headOf(bytes, options);
  if (isCiti(head)) return networkFromTable(bytes, options);
  refuseForeign(head, options.name);
  const isTable =
    !TOUCHSTONE_TEXT.test(head) &&
    (options.columns || ENTRY_NAME.test(head) || /\.(csv|tsv|xlsx)(#|$)/i.test(options.name));
  return isTable ? networkFromTable(bytes, options) : networkFromTouchstone(bytes, options);
}
