// Copies of the reference cases to spoil. It reads their plain files by itself, so that it owes the product nothing.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { measure, repository, scratchFolder, testLab } from "./lab.support.js";

export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const plus = ([a, b], [c, d]) => [a + c, b + d];
export const conjugate = ([a, b]) => [a, -b];
export const power = ([a, b]) => a * a + b * b;
export const polar = (size, degrees) => [Math.cos, Math.sin].map((f) => size * f((degrees * Math.PI) / 180));
export const worst = (got, wanted) => Math.max(...wanted.map((x, p) => Math.abs((got[p] ?? Number.NaN) - x)));

/** A CSV's rows of numbers, the frequency first. */
export const tableOf = (path) =>
  readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));

/** Each point's `s[row][column]` as `[re, im]`, for three ports or more. */
export function networkOf(path) {
  const ports = Number(path.at(-2));
  const numbers = readFileSync(path, "utf8")
    .replace(/^[!#].*/gm, "")
    .trim()
    .split(/\s+/)
    .map(Number);
  const points = [];
  while (numbers.length > 0) {
    const hertz = numbers.shift();
    const s = Array.from({ length: ports }, () => Array.from({ length: ports }, () => numbers.splice(0, 2)));
    points.push({ hertz, s });
  }
  return points;
}

export function editedCase(name) {
  const folder = scratchFolder();
  cpSync(repository("reference", "cases", name), folder, { recursive: true });
  const path = (file) => join(folder, file);
  const text = (file) => readFileSync(path(file), "utf8");
  const lab = testLab({ cwd: folder });
  return {
    path,
    truth: JSON.parse(text("expected.json")).results,
    replace(file, from, to) {
      if (text(file).replace(from, to) === text(file)) throw new Error(`${file} has no ${from}`);
      writeFileSync(path(file), text(file).replace(from, to));
    },
    /** `edit` gives a row's new values from its old ones and its index. */
    traces(file, edit, from = path(file)) {
      const rows = tableOf(from).map(([hertz, ...values], p) => [hertz, ...edit(values, p)].join());
      writeFileSync(path(file), [text(file).split("\n")[0], ...rows, ""].join("\n"));
    },
    /** `edit` gives a point's new matrix from its old one and its index. */
    network(file, edit) {
      const rows = networkOf(path(file)).map(({ hertz, s }, p) => {
        return `${hertz} ${edit(s, p)
          .map((row) => row.flat().join(" "))
          .join("\n")}`;
      });
      writeFileSync(path(file), ["# Hz S RI R 50", ...rows, ""].join("\n"));
    },
    /** `keys` are further lines of the recipe. */
    run(keys = "uncertainty: off") {
      writeFileSync(path("edited.yaml"), `${keys}\n${text("recipe.yaml")}`);
      return measure(lab, path("edited.yaml"));
    },
  };
}

/** A network with each port behind a matched line of that transmission. */
export const behindLines = (s, lines) => s.map((row, i) => row.map((x, j) => times(x, times(lines[i], lines[j]))));

export const liveRecipe = (method, keys = {}) => ({
  method,
  sweep: { start: "100 MHz", stop: "500 MHz", points: 11 },
  ambient: "296.5 K",
  ifBandwidth: "5 MHz",
  detectorTime: "50 ms",
  uncertainty: "off",
  ...keys,
});

/** The readings that a run took before it was refused, and why it was. */
export async function refusedRun(recipe, bench) {
  const [handle, taken] = [testLab().run(recipe, { bench }), []];
  handle.events.subscribe((event) => event.type === "reading" && taken.push(event.name));
  const error = await handle.done.then(
    () => undefined,
    (reason) => reason,
  );
  return { taken, error };
}
