import { test } from "node:test";
import { register } from "@noisewave/testkit";
import { suites } from "./suites.js";

register(test, suites);
