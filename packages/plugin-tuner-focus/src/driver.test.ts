import vnas from "@noisewave/plugin-vna-rs";
import { magnitudeSquared } from "@noisewave/rf";
import { describe, expect, test } from "vitest";
import { expectToSurvive, HARMLESS_FAULTS, LINK_FAULTS, openBench } from "../../scpi/src/virtual-bench.support.js";
import plugin from "./index.js";

const BOTH = [
  { carriage: 1000, probe: 2000 },
  { carriage: 1100, probe: 2100 },
];
const moves = (sent) => sent.filter((command) => /^(POS |INIT$)/.test(command));
const isFree = (bench) =>
  expect
    .poll(() => bench.state().tuner.some(({ connected, wedged }) => connected || wedged), { timeout: 10_000 })
    .toBe(false);

describe.each([
  ["rabbit", 2, 25.4e-6],
  ["rabbit", 1, 25.4e-6],
  ["stm32", 2, 12.7e-6],
  ["stm32", 1, 12.7e-6],
])("firmware %s on %i controllers", (firmware, controllers, metresPerStep) => {
  const open = (options) => openBench([plugin, vnas], { tuner: { firmware, controllers }, ...options });

  test("each path's probe makes that path reflect", async () => {
    const { connect, rewire } = await open();
    const [{ tuning }, { tone }] = [await connect("tuner"), await connect("vna")];
    await rewire(["load1.1", "tuner.1"], ["load2.1", "tuner.2"], ["tuner.3", "vna.1"], ["tuner.4", "vna.2"]);
    const { paths } = await tuning.describe();
    expect(paths.map((path) => path.metresPerStep)).toEqual([0, 1].map(() => expect.closeTo(metresPerStep, 12)));
    async function reflects(port) {
      const waves = await tone.measure({
        frequencyHz: [2e9],
        sourcePort: port,
        receivers: [port],
        powerW: 1e-4,
        ifBandwidthHz: 100,
      });
      return magnitudeSquared(waves, 1)[0] / magnitudeSquared(waves, 0)[0] > 0.1;
    }
    for (const deep of [0, 1]) {
      await tuning.moveTo(paths.map(({ probeLimit }, i) => ({ carriage: 500, probe: i === deep ? probeLimit : 0 })));
      expect([await reflects(1), await reflects(2)]).toEqual([deep === 0, deep === 1]);
    }
  });

  test("homes once, skips a move to where it is, and refuses one past a limit", async () => {
    const { connect, sent, bench } = await open();
    const first = await connect("tuner");
    expect((await first.diagnose()).map(({ status }) => status)).toEqual(["accepted", "accepted"]);
    expect(moves(sent)).toEqual([]);
    await first.tuning.moveTo(BOTH);
    expect(moves(sent).filter((command) => command === "INIT")).toHaveLength(controllers);
    await first.close();
    await isFree(bench);

    const { tuning } = await connect("tuner");
    sent.length = 0;
    await tuning.moveTo(BOTH);
    const tooFar = { carriage: (await tuning.describe()).paths[1].carriageLimit + 1, probe: 0 };
    await expect(tuning.moveTo([{ carriage: 0, probe: 0 }, tooFar])).rejects.toMatchObject({ retry: false });
    await tuning.moveTo([{ ...BOTH[0], probe: 7 }]);
    expect(moves(sent)).toEqual(["POS 2 7"]);
  });

  test("an abort during a move closes cleanly", async () => {
    const { connect, bench } = await open({ speed: 1 });
    const abort = new AbortController();
    const onSend = (command) => command === "INIT" && setImmediate(() => abort.abort());
    const tuner = await connect("tuner", {}, { signal: abort.signal, onSend });
    await expect(tuner.tuning.moveTo(BOTH)).rejects.toThrow(/abort/);
    await tuner.close();
    await isFree(bench);
  });
});

describe.each(["rabbit", "stm32"])("firmware %s", (firmware) => {
  test.each([...LINK_FAULTS, ...HARMLESS_FAULTS])("%s", async (kind) => {
    const lab = await openBench([plugin], { tuner: { firmware } });
    await expectToSurvive(
      lab,
      { kind, instrument: "tuner" },
      {
        // This firmware answers a move with the prompt alone, so a stale answer before it leaves nothing out of step.
        survivable: HARMLESS_FAULTS.includes(kind) || (kind === "stale-answer" && firmware === "stm32"),
        async measure({ tuning }) {
          await tuning.moveTo(BOTH);
          const before = moves(lab.sent).length;
          await tuning.moveTo(BOTH);
          return moves(lab.sent).length - before;
        },
        check: (furtherMoves) => expect(furtherMoves).toBe(0),
      },
    );
  });
});
