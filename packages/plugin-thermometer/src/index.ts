import { definePlugin } from "@noisewave/core";
import { scpiThermometer } from "./driver.js";

export default definePlugin({ name: "@noisewave/plugin-thermometer", instruments: [scpiThermometer] });
