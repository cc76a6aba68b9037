/** Readers of a controller's replies. Each gives undefined for a reply that does not fit its command. */

export interface Configuration {
  model: string;
  serial: string;
  firmware: string;
  minHz: number;
  maxHz: number;
  /** Where the low-band probe hands over to the high-band one. NaN if the controller does not say. */
  crossoverHz: number;
  metresPerStep: number;
  /** The last step of each axis. */
  limits: Map<number, number>;
}

/** The firmwares differ in their columns and in the order of rows, and one adds a second table without limits. */
function readLimits(lines: string[]): Map<number, number> {
  const limits = new Map<number, number>();
  let column = -1;
  for (const cells of lines.map((line) => line.split(/\s+/))) {
    if (/^Axis#/i.test(cells[0])) column = cells.findIndex((cell) => /^Limit$/i.test(cell));
    else if (/^#\d+:?$/.test(cells[0]) && /^\d+$/.test(cells[column] ?? ""))
      limits.set(Number.parseInt(cells[0].slice(1), 10), Number(cells[column]));
  }
  return limits;
}

export function readConfiguration(reply: string): Configuration | undefined {
  const field = (name: string) => new RegExp(`${name}:[ \\t]*(.*)`, "i").exec(reply)?.[1].trim() ?? "";
  const number = (pattern: RegExp) => Number(pattern.exec(reply)?.[1]);
  const configuration = {
    model: field("Model"),
    serial: field("SN#"),
    firmware: field("Firmware"),
    minHz: number(/Fmin:\s*([\d.]+)\s*MHz/i) * 1e6,
    maxHz: number(/Fmax:\s*([\d.]+)\s*MHz/i) * 1e6,
    crossoverHz: number(/CrossOver:\s*([\d.]+)\s*MHz/i) * 1e6,
    metresPerStep: number(/Step Size\s*[:=]\s*([\d.]+)\s*um/i) / 1e6,
    limits: readLimits(reply.split("\n")),
  };
  const { minHz, maxHz, metresPerStep, limits } = configuration;
  return minHz < maxHz && metresPerStep > 0 && limits.size > 0 ? configuration : undefined;
}

/** One bit an axis, as in `STATUS: 0x0003`. */
function readMask(name: "STATUS" | "INIT", reply: string): number | undefined {
  const digits = new RegExp(`^${name}:\\s*0x([0-9a-f]+)\\b`, "im").exec(reply)?.[1];
  return digits === undefined ? undefined : Number.parseInt(digits, 16);
}

/** The moving axes. The manual gives them as the result, and other people's clients read them from a line. */
export const readStatus = (reply: string, result: number | undefined): number | undefined =>
  reply ? readMask("STATUS", reply) : result;

/** The axes that have not been homed. A controller may answer a command that it does not know with nothing. */
export const readUnhomed = (reply: string): number | "unknown" | undefined =>
  /^(INIT|STATUS|POS|Fmin):/im.test(reply) ? readMask("INIT", reply) : "unknown";

/** The step of each axis, from `POS: A1=1000 A2=0`. It must hold all of `axes`. */
export function readPositions(reply: string, axes: readonly number[]): Map<number, number> | undefined {
  const line = /^POS:(.*)/im.exec(reply)?.[1] ?? "";
  const pairs = [...line.matchAll(/\bA(\d+)=(-?\d+)(?![\w.+-])/gi)];
  const positions = new Map(pairs.map(([, axis, step]) => [Number(axis), Number(step)]));
  return axes.every((axis) => positions.has(axis)) ? positions : undefined;
}

/** A command that only acts may answer with anything but another command's data. */
export const readAcknowledgement = (reply: string): true | undefined =>
  /^(STATUS:\s*0x|Fmin:)/im.test(reply) ? undefined : true;
