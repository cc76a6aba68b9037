import { messageOf } from "@noisewave/core";
import { z } from "zod";
import { ScpiError } from "../../scpi/errors.js";
import { type CalSet, calSet, stimulus } from "./calibration-state.js";
import type { Pna } from "./pna.js";
import type { PnaChannel } from "./pna-channel.js";

export const calSetOf = (channel: PnaChannel, name: string, ports: number[]): CalSet => ({
  name,
  ports,
  frequencyHz: channel.stimulus().map(({ hertz }) => hertz),
  stimulus: stimulus.parse(channel),
});

const keyOf = (pna: Pna, name: string) => `cal set ${pna.serial} ${name.toLowerCase()}`;
const catalogueKey = (pna: Pna) => `cal sets ${pna.serial}`;

export const calSetNames = (pna: Pna): string[] => pna.lab.memory.read(catalogueKey(pna), z.array(z.string())) ?? [];
const otherNames = (pna: Pna, name: string) =>
  calSetNames(pna).filter((each) => each.toLowerCase() !== name.toLowerCase());

export const findCalSet = (pna: Pna, name: string): CalSet | undefined => pna.lab.memory.read(keyOf(pna, name), calSet);

export function storedCalSet(pna: Pna, name: string): CalSet {
  const found = findCalSet(pna, name);
  if (!found) throw new ScpiError(-256, `the Cal Set ${name} was not found`);
  return found;
}

export function storeCalSet(pna: Pna, set: CalSet): void {
  if (!/^\w{1,200}$/.test(set.name)) throw new ScpiError(-224, "a Cal Set's name has no spaces or punctuation");
  try {
    pna.lab.memory.write(keyOf(pna, set.name), set);
    pna.lab.memory.write(catalogueKey(pna), [...otherNames(pna, set.name), set.name]);
  } catch (error) {
    throw new ScpiError(-250, messageOf(error));
  }
}

/** Switches the correction on with this set, or off with none. */
export function attach(channel: PnaChannel, set: CalSet | undefined): void {
  channel.calSet = set;
  channel.correction = set !== undefined;
  channel.calibration = set && {
    ports: set.ports,
    startHz: set.frequencyHz[0],
    stopHz: set.frequencyHz[set.frequencyHz.length - 1],
    points: set.frequencyHz.length,
  };
}

/** A set that does not exist is no error. A channel that uses it loses its correction. */
export function deleteCalSet(pna: Pna, name: string): void {
  if (!findCalSet(pna, name)) return;
  pna.lab.memory.delete(keyOf(pna, name));
  pna.lab.memory.write(catalogueKey(pna), otherNames(pna, name));
  for (const channel of pna.channels.values()) {
    if (channel.calSet?.name.toLowerCase() === name.toLowerCase()) attach(channel, undefined);
  }
}
