import { definePlugin } from "@noisewave/core";
import { coldSource } from "./cold-source.js";
import { yFactor } from "./y-factor.js";

export default definePlugin({ name: "@noisewave/method-two-port", methods: [yFactor, coldSource] });
