import { duration } from "@noisewave/core";
import { telnetAddress, telnetKey } from "@noisewave/scpi";
import { z } from "zod";

export const LETTERS = ["A", "B", "C", "D", "E", "F", "G", "H"] as const;
export type Letter = (typeof LETTERS)[number];

const path = z.strictObject({
  address: telnetAddress,
  switch: z.enum(LETTERS).default("A").describe("The switch's letter on the box"),
});

export const switchOptions = z.strictObject({
  paths: z
    .array(path)
    .min(1)
    .max(2)
    .refine(
      (paths) => new Set(paths.map((each) => telnetKey(each.address) + each.switch)).size === paths.length,
      "a switch is named twice: give each path of a box its own letter, such as `switch: B`",
    )
    .describe("One switch for each input of the device, in the order +, −"),
  settling: duration.prefault("50 ms").describe("The wait after a switch has moved"),
  timeout: duration.prefault("10 s").describe("The longest wait for a reply"),
});
