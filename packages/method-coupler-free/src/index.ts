import { definePlugin } from "@noisewave/core";
import { couplerFree } from "./coupler-free.js";

export default definePlugin({ name: "@noisewave/method-coupler-free", methods: [couplerFree] });
