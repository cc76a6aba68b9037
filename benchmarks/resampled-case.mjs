import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as rf from "../packages/rf/dist/index.js";

const inCase = (name) => new URL(`../reference/cases/coupler-free-textbook/${name}`, import.meta.url);
const source = (name) => [readFileSync(inCase(name)), { name }];

/** Writes a simulated coupler-free measurement of that many points: its files, and `recipe.yaml`. */
export function writeResampledCase(folder, points, uncertainty) {
  const frequencyHz = rf.sweep(1e8, 5e8, points);
  const { network } = rf.readNetwork(...source("dut.s4p"));
  const s = rf.interpolateMatrix(network.s, rf.locate(network.frequencyHz, frequencyHz)).matrix;
  writeFileSync(join(folder, "dut.s4p"), rf.writeTouchstone({ ...network, frequencyHz, s }));
  for (const name of ["receivers.csv", "outputs.csv"]) {
    const read = rf.readTraces(...source(name));
    const [b3, b4] = read.traces.map(({ watts }) =>
      rf.interpolate(watts, rf.locate(read.frequencyHz, frequencyHz)).map(rf.toDbm),
    );
    writeFileSync(join(folder, name), rf.writeCsv({ "Frequency (Hz)": frequencyHz, "b3 (dBm)": b3, "b4 (dBm)": b4 }));
  }
  const recipe = readFileSync(inCase("recipe.yaml"), "utf8");
  writeFileSync(join(folder, "recipe.yaml"), `${recipe}uncertainty: ${JSON.stringify(uncertainty)}\n`);
}
