import { definePlugin } from "@noisewave/core";

export default definePlugin({ name: "@noisewave/plugin-analyzer", instruments: [] });
