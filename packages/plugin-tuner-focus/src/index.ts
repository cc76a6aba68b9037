import { definePlugin } from "@noisewave/core";
import { focusITuner } from "./driver.js";

export default definePlugin({ name: "@noisewave/plugin-tuner-focus", instruments: [focusITuner] });
