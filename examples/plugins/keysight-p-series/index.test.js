import { test } from "node:test";
import { driverSuite, register } from "@noisewave/testkit";
import { fakeMeter } from "./fake-meter.js";
import { keysightPSeries } from "./index.js";

register(test, driverSuite(keysightPSeries, fakeMeter));
