import { fromDb, fromDbm } from "@noisewave/rf";
import { expect, test } from "vitest";
import { InstrumentError } from "../../kernel/errors.js";
import { findCompression } from "./second-level.js";

const frequencyHz = Array.from({ length: 201 }, (_, p) => 1e8 + 1e6 * p);

/** A part whose gain is 1/(1 + P/Psat), read with this much scatter. */
async function check({ compressionDb, scatterDb = 0, leastDbm = -100, seed = 1 }) {
  const powerW = fromDbm(-30);
  let state = seed;
  const uniform = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  async function measureGain(level) {
    if (level < fromDbm(leastDbm)) throw new InstrumentError("too low", { retry: false });
    const gain = 1 / (1 + (level / powerW) * (fromDb(compressionDb) - 1));
    return Float64Array.from(frequencyHz, () => gain * fromDb(scatterDb * normal()));
  }
  const gain = await measureGain(powerW);
  return findCompression({ what: "It", key: "level", frequencyHz, powerW, gain, measureGain });
}

test("the advised level leaves 0.01 dB", async () => {
  // (10^0.001 − 1)/(10^0.03 − 1) is −14.9 dB.
  await expect(check({ compressionDb: 0.3 })).resolves.toMatch(/compressed by 0.30 dB.*`level: -45 dBm`/);
});

test("a source that cannot go lower is asked for a higher level", async () => {
  await expect(check({ compressionDb: 0.3, leastDbm: -35 })).resolves.toMatch(/compressed by 0.2\d dB/);
});

test("scatter neither passes for compression nor hides it", async () => {
  for (let seed = 1; seed <= 20; seed++) {
    await expect(check({ compressionDb: 0, scatterDb: 0.3, seed })).resolves.toBeUndefined();
    await expect(check({ compressionDb: 0.3, scatterDb: 0.03, seed })).resolves.toMatch("compressed");
  }
});
