import type { Pna } from "./pna.js";

/** Where a command's setting is kept, from its header's suffixes. */
export const ofPna = (pna: Pna) => pna;
export const ofChannel = (pna: Pna, [channel]: readonly number[]) => pna.channel(channel);
export const ofPort = (pna: Pna, [channel, port]: readonly number[]) => pna.channel(channel).port(port);
export const ofPortSettings = (pna: Pna, [channel, port]: readonly number[]) => pna.channel(channel).own(port);
