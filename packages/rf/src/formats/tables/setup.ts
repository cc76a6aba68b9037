// How the analyzer was set, from wherever a header says it: `RBW;1000000;Hz`, `VBW,10,AUTO,RBW,1000,kHz`, `RBW (MHz): 1`.
import type { Row } from "./rows.js";
import { frequencyExponent } from "./units.js";

/** The settings that change what a trace's level means. */
export interface AnalyzerSetup {
  /** The resolution or IF bandwidth. */
  filterHz?: number;
  offsetDb?: number;
  externalGainDb?: number;
  attenuationDb?: number;
  electronicAttenuationDb?: number;
  /** `on`, `off`, or its gain, as in `30 dB`. */
  preamplifier?: string;
  impedanceOhm?: number;
}

const NAMES: Record<keyof AnalyzerSetup, string> = {
  filterHz: "rbw|res(?:olution|\\.)? ?(?:bw|band ?width)|if ?(?:bw|band ?width)",
  offsetDb: "(?:ref(?:erence|\\.)? ?(?:level|lvl)?|level|ampl(?:itude)?|power|rl) ?offs(?:et)?|(?<![a-z.] )offset",
  externalGainDb: "ext(?:ernal|\\.)? ?(?:(?:pre)?amp )?gain",
  electronicAttenuationDb: "el(?:ec(?:tronic)?)?\\.? ?att(?:en(?:uation|uator)?)?",
  attenuationDb: "(?<!el(?:ec(?:tronic)?)?\\.? )(?:rf|input|mech)?att(?:n|en(?:uation|uator)?)?\\.?",
  preamplifier: "pre[- ]?amp(?:l(?:ifier)?)?(?: state| status| set)?",
  impedanceOhm: "(?:input|ref(?:erence)?|system|port) ?z|impedance|z0|zref",
};

const PATTERNS = Object.entries(NAMES).map(([key, name]) => ({
  key: key as keyof AnalyzerSetup,
  pattern: new RegExp(
    `(?<![a-z\\d])(?:${name})(?: ?[([](?<bracket>[^)\\]]*)[)\\]]|[ /](?<suffix>[kmg]?hz|db|ohms?))?(?<gap>[\\s:=;,|"]+)(?<rest>.*)`,
    "i",
  ),
}));

/** The number at the start of `text` and the word after it. A comma that separates cells is no part of a number. */
function quantityIn(text: string, commaSeparates: boolean): { value: number; unit?: string } | undefined {
  const comma = commaSeparates ? String.raw`(?:,\d+(?= ?[a-z]))?` : String.raw`(?:,\d+)*(?:\.\d+)?`;
  const pattern = String.raw`^(?:(?:auto|man(?:ual)?)[\s;,|"(]+)?([+-]?\d[\d.]*${comma}(?:e[+-]?\d+)?)([\s;,|"]*)([a-z]*)`;
  const [, digits, gap, word] = new RegExp(pattern, "i").exec(text) ?? [];
  if (digits === undefined) return undefined;
  const grouped = /,.*[,.]/.test(digits);
  const plain = /\..*[,.]/.test(digits) ? digits.replaceAll(".", "") : digits;
  const value = Number(plain.replaceAll(",", grouped ? "" : "."));
  const unit = gap === "" && /^[kmg]$/i.test(word) ? `${word}Hz` : word;
  return Number.isFinite(value) ? { value, unit } : undefined;
}

function preamplifierIn(text: string, gainDb: number | undefined): string | undefined {
  if (gainDb === 0 || /^(off|false|no|disabled?)\b/i.test(text)) return "off";
  if (gainDb === 1 || /^(on|true|yes|enabled?)\b/i.test(text)) return "on";
  return gainDb === undefined ? undefined : `${gainDb} dB`;
}

/** Of two rows that state a setting, the later counts. */
export function setupIn(rows: readonly Row[]): AnalyzerSetup {
  const setup: AnalyzerSetup = {};
  for (const row of rows) {
    const text = row.text.slice(0, 2000).replaceAll("_", " ");
    for (const { key, pattern } of PATTERNS) {
      const found = pattern.exec(text)?.groups;
      if (!found) continue;
      const quantity = quantityIn(found.rest, found.gap.includes(",") && !found.gap.endsWith('"'));
      if (key === "preamplifier") {
        const state = preamplifierIn(found.rest, quantity?.value);
        if (state) setup[key] = state;
      } else if (quantity) {
        const exponent = frequencyExponent(quantity.unit) ?? frequencyExponent(found.bracket ?? found.suffix);
        if (key === "filterHz" && quantity.value > 0) setup[key] = quantity.value * 10 ** (exponent ?? 0);
        // An offset in hertz is one of frequency.
        else if (key.endsWith("Db") ? exponent === undefined : quantity.value > 0) setup[key] = quantity.value;
      }
    }
  }
  return setup;
}

/** An impedance in a column's heading, as in `Level (dBµV, 75 Ω)`. */
export const impedanceIn = (heading: string): number | undefined =>
  Number(/(?<![a-z\d.])(\d+(?:\.\d+)?)[ _]?(?:ohm|Ω)/i.exec(heading)?.[1]) || undefined;
