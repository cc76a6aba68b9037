import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { repository, testLab } from "../../../../test/lab.support.js";
import { methodView } from "../../src/project-view.js";
import { obviousFiles } from "./obvious-files.js";

async function methodViews() {
  const catalogue = await testLab().catalogue();
  return Object.fromEntries(catalogue.methods.map((method) => [method.name, methodView(method, catalogue)]));
}

test("no file of any reference case is given to a reading that its recipe does not give it to", async () => {
  const methods = await methodViews();
  let assigned = 0;
  for (const name of readdirSync(repository("reference", "cases"))) {
    const { method, data } = parse(readFileSync(repository("reference", "cases", name, "recipe.yaml"), "utf8"));
    const found = obviousFiles(methods[method], readdirSync(repository("reference", "cases", name)));
    for (const [reading, file] of Object.entries(found))
      expect(JSON.stringify(data[reading]), `${name} ${reading}`).toContain(file);
    assigned += Object.keys(found).length;
  }
  expect(assigned).toBeGreaterThan(100);
});

test("usual names are understood, and a doubtful one is left alone", async () => {
  const { coupler, "y-factor": yFactor } = await methodViews();
  expect(
    obviousFiles(coupler, ["LNA_17.s4p", "Balun.s3p", "rx noise.csv", "out_1.csv", "out_2.csv", "rx_out.txt"]),
  ).toEqual({
    dut: "LNA_17.s4p",
    coupler: "Balun.s3p",
  });
  expect(obviousFiles(coupler, ["SN17.s4p", "OutputNoise.csv"])).toEqual({
    dut: "SN17.s4p",
    outputNoise: "OutputNoise.csv",
  });
  expect(obviousFiles(yFactor, ["346C.enr", "cal.csv", "meas-hot.csv"])).toEqual({
    enr: "346C.enr",
    calibration: "cal.csv",
  });
});
