import { definePlugin } from "@noisewave/core";
import { pad } from "./pad.js";
import { wait } from "./steps.js";
import { verify } from "./verify.js";

export default definePlugin({ name: "@noisewave/method-verify", methods: [verify], operations: [wait], parts: [pad] });
