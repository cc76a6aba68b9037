import { InputError, range } from "@noisewave/rf";
import { connect, type Joint, type Multiport, passive } from "../physics/connect.js";
import { sample, type Table } from "../physics/table.js";

/** A passive network whose first half of ports faces the source, and whose second half faces the receivers. */
export interface Fixture {
  name: string;
  s: Table;
  /** Default: the room's. */
  kelvin: number | undefined;
}

export type Fixtures = Record<"before" | "after", readonly Fixture[]>;

/** How many inputs and outputs an amplifier has. Its inputs are its first ports. */
export interface Paths {
  inputs: number;
  outputs: number;
}

/** Spreads one two-port over all the paths, and checks that each side then has as many as the amplifier. */
export function fitFixtures(fixtures: Fixtures, { inputs, outputs }: Paths): Fixtures {
  const fit = (side: keyof Fixtures, paths: number) => {
    const given = fixtures[side];
    const list = given.length === 1 && given[0].s.values.rows === 2 ? range(0, paths).map(() => given[0]) : given;
    const ports = list.reduce((sum, { s }) => sum + s.values.rows, 0);
    if (ports === 0 || ports === 2 * paths) return list;
    throw new InputError(
      `virtual.fixtures.${side} (${given.map(({ name }) => name).join(", ")}) has ${ports / 2} paths, and the amplifier ` +
        `${paths}: give one two-port file for all paths or one for each, or one four-port file for two.`,
    );
  };
  return { before: fit("before", inputs), after: fit("after", outputs) };
}

/** The amplifier as seen through its fitted fixtures. */
export function embed(
  amplifier: Multiport,
  inputs: number,
  fixtures: Fixtures,
  frequencyHz: readonly number[],
  ambientK: number,
): Multiport {
  const parts = [amplifier];
  const joints: Joint[] = [];
  const outer = range(0, amplifier.s.rows);
  let first = amplifier.s.rows;
  for (const side of ["before", "after"] as const) {
    let port = side === "before" ? 0 : inputs;
    for (const { s, kelvin } of fixtures[side]) {
      parts.push(passive(sample([s], frequencyHz), kelvin ?? ambientK));
      const width = s.values.rows / 2;
      for (let path = 0; path < width; path++, port++) {
        const [left, right] = [first + path, first + width + path];
        joints.push({ ports: [port, side === "before" ? right : left] });
        outer[port] = side === "before" ? left : right;
      }
      first += 2 * width;
    }
  }
  return joints.length === 0 ? amplifier : connect(parts, joints, outer);
}
