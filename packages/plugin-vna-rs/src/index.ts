import { definePlugin } from "@noisewave/core";
import { rsVna } from "./driver.js";

export default definePlugin({ name: "@noisewave/plugin-vna-rs", instruments: [rsVna] });
