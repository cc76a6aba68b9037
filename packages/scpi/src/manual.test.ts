import { readFileSync } from "node:fs";
import otherAnalyzers from "@noisewave/plugin-analyzer";
import analyzers from "@noisewave/plugin-analyzer-rs";
import sensors from "@noisewave/plugin-power-sensor";
import supplies from "@noisewave/plugin-supply";
import switches from "@noisewave/plugin-switch-minicircuits";
import thermometers from "@noisewave/plugin-thermometer";
import tuners from "@noisewave/plugin-tuner-focus";
import keysight from "@noisewave/plugin-vna-keysight";
import vnas from "@noisewave/plugin-vna-rs";
import { expect, test } from "vitest";
import { z } from "zod";

const manual = readFileSync(new URL("../../../docs/instruments.md", import.meta.url), "utf8");
const plugins = [vnas, keysight, sensors, analyzers, otherAnalyzers, tuners, switches, supplies, thermometers];
const drivers = plugins.flatMap(({ instruments }) => instruments);

test.each(drivers)(
  "the manual has every option and unconfirmed command of $name",
  ({ name, options, unconfirmed = [] }) => {
    const { properties } = z.toJSONSchema(options, { io: "input", unrepresentable: "any" });
    for (const key of Object.keys(properties)) expect(manual).toContain(`\`${key}\``);
    const row = manual.split("\n").find((line) => line.startsWith(`| [\`${name}\`]`));
    for (const { command, about } of unconfirmed) {
      expect(row).toContain(`\`${command}\``);
      expect(manual).toContain(`| \`${name}\` | \`${command}\` | ${about} |`);
    }
  },
);
