import { definePlugin } from "@noisewave/core";

export default definePlugin({ name: "@noisewave/plugin-thermometer", instruments: [] });
