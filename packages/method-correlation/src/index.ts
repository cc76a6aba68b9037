import { definePlugin } from "@noisewave/core";
import { correlation } from "./correlation.js";

export default definePlugin({ name: "@noisewave/method-correlation", methods: [correlation] });
