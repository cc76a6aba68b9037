import type { Vna } from "./vna.js";

/** Where a command's setting is kept, from its header's suffixes. */
export const ofVna = (vna: Vna) => vna;
export const ofChannel = (vna: Vna, [channel]: readonly number[]) => vna.channel(channel);
export const ofPort = (vna: Vna, [channel, port]: readonly number[]) => vna.channel(channel).port(port);
