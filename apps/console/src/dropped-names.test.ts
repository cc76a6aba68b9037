import { expect, test } from "vitest";
import { scratchFolder } from "../../../test/lab.support.js";
import { DroppedFiles } from "./dropped-files.js";
import { withDroppedNames } from "./dropped-names.js";

test("a dropped file's plain name finds it, unless the project has a file of that name", () => {
  const dropped = new DroppedFiles();
  for (const name of ["a.csv", "b.csv", "c.xlsx"]) dropped.add(name, new Uint8Array());
  const text = "title: a.csv # mine\ndata: { one: a.csv, two: [ b.csv, { file: c.xlsx#Hot } ] }\n";
  expect(withDroppedNames(text, scratchFolder({ "b.csv": "" }), dropped)).toBe(
    "title: a.csv # mine\ndata: { one: .dropped/a.csv, two: [ b.csv, { file: .dropped/c.xlsx#Hot } ] }\n",
  );
});
