import { definePlugin } from "@noisewave/core";
import { minicircuitsSwitch } from "./driver.js";

export default definePlugin({ name: "@noisewave/plugin-switch-minicircuits", instruments: [minicircuitsSwitch] });
