// The two files that the virtual bench loads as an amplifier.
import type { ProductContext } from "@noisewave/core";
import {
  type Entry,
  entriesOf,
  imaginary,
  interpolateMatrix,
  joinSides,
  locate,
  range,
  real,
  type Sides,
  T0,
  writeCsv,
  writeTouchstone,
  Z0,
} from "@noisewave/rf";
import { entryName, inReadingOrder } from "./columns.js";
import type { Solved } from "./solve.js";

const NAME = "noisewave-amplifier";

/** As in c11 and c13_re. */
const headingOf = ({ row, col, part }: Entry) => `c${row + 1}${col + 1}${part === "diagonal" ? "" : `_${part}`}`;

/** A frequency with an empty entry is left out of both, unless that is only Im C34, which the fit's guess stands in for. */
export function matrixFiles(
  { device, solved }: { device: Sides; solved: Solved },
  { columns, frequencyHz: sweepHz }: ProductContext<unknown>,
): Record<string, string> {
  const inputs = device.s11.rows;
  const ports = solved.c.rows;
  const entries = inReadingOrder(entriesOf(ports));
  const isEmpty = (entry: Entry, p: number) => !Number.isFinite(columns[entryName(entry)][p]);
  const needed = entries.filter(({ row, part }) => row < inputs || part !== "im");
  const kept = range(0, sweepHz.length).filter((p) => !needed.some((entry) => isEmpty(entry, p)));
  if (kept.length === 0) return {};

  const frequencyHz = Float64Array.from(kept, (p) => sweepHz[p]);
  const table = entries.map((entry) => {
    const kelvin = (entry.part === "im" ? imaginary : real)(solved.c, entry.row, entry.col);
    return [headingOf(entry), kept.map((p) => kelvin[p] / T0)];
  });
  const guessed = kept.filter((p) => entries.some((entry) => isEmpty(entry, p))).length;
  const comments = [
    `The amplifier's S-parameters, with its ${inputs === 1 ? "input" : "inputs (+, -)"} first`,
    `${NAME}.noise.csv holds the upper triangle of its noise matrix, in units of k * 290 K`,
    ...(guessed > 0
      ? [`At ${guessed} frequencies there, the imaginary part of the outputs' correlation is a guess`]
      : []),
  ];
  const s = interpolateMatrix(joinSides(device), locate(sweepHz, frequencyHz)).matrix;
  return {
    [`${NAME}.s${ports}p`]: writeTouchstone(
      { frequencyHz, s, referenceOhm: range(0, ports).map(() => Z0) },
      { comments },
    ),
    [`${NAME}.noise.csv`]: writeCsv({ "Frequency (Hz)": frequencyHz, ...Object.fromEntries(table) }),
  };
}
