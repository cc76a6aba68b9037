import assert from "node:assert/strict";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, readJson } from "../packing/tools.mjs";
import { npm, startNode } from "./processes.mjs";

/** A user's folder, in which `name` is the installed package with the command. */
export class Project {
  constructor(folder, name) {
    mkdirSync(folder, { recursive: true });
    Object.assign(this, { folder, name });
  }

  /** Without `--prefix`, npm would take a package.json further up for the project's. */
  install(...specs) {
    return npm(["install", "--prefix", this.folder, ...specs], this.folder);
  }

  start(args, status) {
    const home = join(this.folder, "node_modules", this.name);
    return startNode([join(home, readJson(home, "package.json").bin.noisewave), ...args], this.folder, status);
  }

  noisewave(args, status) {
    return this.start(args, status).ended;
  }

  async json(args, status) {
    return JSON.parse((await this.noisewave([...args, "--json"], status)).stdout);
  }
}

/** Holds the mean of a run's noise figure, less a method's known bias, to ngspice's for a reference amplifier. */
export function assertNoiseFigure({ results }, amplifier, biasDb = 0) {
  const rows = readFileSync(join(ROOT, "reference", "amplifiers", `${amplifier}.truth.csv`), "utf8").split("\n");
  const truth = new Map(rows.map((row) => row.split(",").map(Number)));
  const errors = results.frequencyHz.map((hertz, p) => results.nfDb[p] - truth.get(Math.round(hertz)) - biasDb);
  const mean = errors.reduce((sum, error) => sum + error, 0) / errors.length;
  assert.ok(Math.abs(mean) < 0.03, `The noise figure is ${mean} dB off`);
}
