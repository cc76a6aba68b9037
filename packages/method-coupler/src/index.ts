import { definePlugin } from "@noisewave/core";
import { coupler } from "./coupler.js";
import { twoCoupler } from "./two-coupler.js";

export default definePlugin({ name: "@noisewave/method-coupler", methods: [coupler, twoCoupler] });
