import type { Setting } from "@noisewave/scpi";
import type { Vna } from "./vna.js";

/** A four-port has at most two pairs of ports. */
const PORT_PAIRS = [1, 2];

/**
 * Undoes what an earlier user may have left in a channel. Offsets, virtual networks and reference impedances act after
 * the error correction, and the power offset and slope on top of the level, so no other read-back would show them.
 */
export function leftOvers({ ports }: Vna, channel: number): Setting[] {
  const sense = `SENS${channel}`;
  const networks = (kind: string, suffix: number | "" = ""): Setting[] =>
    ["DEEM", "EMB"].map((way) => [`CALC${channel}:TRAN:VNET:${kind}:${way}${suffix}`, false]);
  return [
    [`${sense}:FREQ:CONV`, "FUND"],
    ...networks("GLO"),
    ...PORT_PAIRS.slice(0, ports.length / 2).flatMap((pair) => networks("PPA", pair)),
    ...ports.flatMap((port): Setting[] => [
      [`${sense}:CORR:OFFS${port}:STAT`, false],
      ...networks("SEND", port),
      [`${sense}:PORT${port}:ZREF`, "50,0"],
      [`SOUR${channel}:POW${port}:OFFS`, "0,CPAD"],
      [`SOUR${channel}:POW${port}:SLOP`, 0],
    ]),
  ];
}
