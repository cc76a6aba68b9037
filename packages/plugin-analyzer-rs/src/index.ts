import { definePlugin } from "@noisewave/core";
import { rsFsv } from "./driver.js";

export default definePlugin({ name: "@noisewave/plugin-analyzer-rs", instruments: [rsFsv] });
