// Layouts that are not a table with a heading. Each is rewritten as one, so that a single reader serves them all.
import { fromAnritsu, isAnritsu } from "./anritsu.js";
import { fromCiti, isCiti } from "./citi.js";
import { refuseForeign } from "./foreign.js";
import { fromRtlPower, isRtlPower } from "./rtl-power.js";
import { fromTektronix, isTektronix } from "./tektronix.js";

const LAYOUTS = [
  { fits: isCiti, rewrite: fromCiti },
  { fits: isTektronix, rewrite: fromTektronix },
  { fits: isAnritsu, rewrite: fromAnritsu },
  { fits: isRtlPower, rewrite: fromRtlPower },
];

/** How much of a file is enough to tell its layout. */
export const HEAD_LENGTH = 20_000;

export function asTable(text: string, name: string): string {
  const head = text.slice(0, HEAD_LENGTH);
  const layout = LAYOUTS.find(({ fits }) => fits(head));
  if (!layout) refuseForeign(head, name);
  return layout ? layout.rewrite(text, name) : text;
}
