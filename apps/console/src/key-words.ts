// A recipe's keys and a reading's names as people read them. The page uses this too.
const UNITS: Record<string, string> = { db: "dB", dbm: "dBm", hz: "Hz" };

export const sentence = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `ifBandwidth` becomes "IF bandwidth". */
export const keyWords = (key: string): string =>
  sentence(key.replace(/([a-z\d])([A-Z])/g, (_, a, b) => `${a} ${b.toLowerCase()}`))
    .replace(/\b(if|dut|vna|enr|nf)\b/gi, (word) => word.toUpperCase())
    .replace(/ (db|dbm|hz)$/, (_, unit) => ` (${UNITS[unit]})`);

/** `states.3.tuner` becomes "State 4, tuner". */
export function readingWords(name: string): string {
  const numbered = name.replace(/s?\.(\d+)(?=\.|$)/g, (_, index) => ` ${Number(index) + 1}`);
  return keyWords(numbered.replaceAll(".", ", "));
}
