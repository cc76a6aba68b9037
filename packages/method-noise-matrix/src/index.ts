import { definePlugin } from "@noisewave/core";
import { noiseMatrix } from "./noise-matrix.js";

export default definePlugin({ name: "@noisewave/method-noise-matrix", methods: [noiseMatrix] });
