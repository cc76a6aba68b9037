import { definePlugin } from "@noisewave/core";
import { keysightVna } from "./driver.js";

export default definePlugin({ name: "@noisewave/plugin-vna-keysight", instruments: [keysightVna] });
