// Known answers on the virtual bench. Its instruments are uncalibrated, so powers are known only to some decibels: enough
// to tell watts from dBm, milliwatts or volts squared. A fault is judged against the instrument's own answer.
import assert from "node:assert/strict";
import { type CapabilityName, type Instrument, type Wiring, wire } from "@noisewave/core";
import { BOLTZMANN, fromDb, magnitudeSquared, T0 } from "@noisewave/rf";
import type { VirtualBench } from "@noisewave/virtual-bench";
import type { Call } from "./rig.js";

const FREQUENCY_HZ = [2.2e9, 2.6e9];
const TONE = { sourcePort: 1, powerW: 1e-4, ifBandwidthHz: 1e3 };
const NETWORK = { frequencyHz: FREQUENCY_HZ, ports: [1, 2], ifBandwidthHz: 1e3, powerW: 1e-6 };
const CAL_GROUP = "testkit.cal";
/** S11, S12, S21 and S22 at each frequency, as real and imaginary parts. */
const S = [
  [0.2, -0.1, 0.09, 0.07, 3, -4, -0.3, 0.15],
  [0.1, -0.25, 0.08, 0.11, 2, -3, -0.2, 0.35],
];

/** The bench's amplifier, as a Touchstone file. */
export const KNOWN_AMPLIFIER = [
  "# Hz S RI R 50",
  ...S.map((s, p) => [FREQUENCY_HZ[p], ...[0, 1, 4, 5, 2, 3, 6, 7].map((at) => s[at])].join(" ")),
  ...FREQUENCY_HZ.map((hertz) => `${hertz} 3 0.2 90 0.4`),
].join("\n");

export interface VirtualSetting {
  bench: VirtualBench;
  role: string;
  /** The bench's VNA, on a connection of its own. */
  vna(): Promise<Instrument>;
}

function offered<Name extends CapabilityName>(instrument: Instrument, name: Name): NonNullable<Instrument[Name]> {
  return instrument[name] ?? assert.fail(`The driver declares ${name}, but its instrument does not have it`);
}

const rough = (db: number) => ({ tolerance: fromDb(db) - 1, scatter: 0.15 });

const between = (part: string): Wiring =>
  wire([
    ["vna.1", `${part}.1`],
    [`${part}.2`, "vna.2"],
  ]);

async function calibrateFor(part: string, vna: Instrument, { bench }: VirtualSetting): Promise<void> {
  await bench.rewire(between("calUnit"));
  await offered(vna, "sParameters").calibrate(NETWORK, CAL_GROUP);
  await bench.rewire(between(part));
}

/** Matched loads on the receivers, which on the VNA have about 25 dB of gain and a noise figure of 6.5 dB. */
function onLoads({ bench, role }: VirtualSetting) {
  const onVna = role === "vna";
  const inputs = onVna ? (["receiver3.1", "receiver4.1"] as const) : (["analyzer.1"] as const);
  return {
    receivers: onVna ? [3, 4] : [1],
    wattsPerHertz: BOLTZMANN * T0 * fromDb(onVna ? 31.5 : 8),
    prepare: () => bench.rewire(wire(inputs.map((input, i) => [`load${i + 1}.1`, input]))),
  };
}

export const VIRTUAL_CALLS: Partial<Record<string, (setting: VirtualSetting) => Call[]>> = {
  sParameters: (setting) => [
    {
      name: "sParameters.measure",
      prepare: (vna) => calibrateFor("twoPortDut", vna, setting),
      run: async (vna) => [...(await offered(vna, "sParameters").measure(NETWORK, CAL_GROUP)).data],
      expected: S.flat(),
      tolerance: 0.02,
    },
  ],

  tone({ bench }) {
    const prepare = () => bench.rewire(wire([["vna.1", "vna.2"]]));
    async function measure(vna: Instrument) {
      const waves = await offered(vna, "tone").measure({ ...TONE, frequencyHz: FREQUENCY_HZ, receivers: [2] });
      return [...magnitudeSquared(waves, 0), ...magnitudeSquared(waves, 1)];
    }
    const emit = (vna: Instrument) => offered(vna, "tone").emit({ ...TONE, frequencyHz: FREQUENCY_HZ[0] });
    return [
      { name: "tone.measure", prepare, run: measure, expected: Array(4).fill(TONE.powerW), ...rough(5) },
      { name: "tone.emit", prepare, run: emit, expected: TONE.powerW, ...rough(3) },
    ];
  },

  noisePower(setting) {
    const { receivers, wattsPerHertz, prepare } = onLoads(setting);
    async function run(meter: Instrument) {
      const sweep = { frequencyHz: FREQUENCY_HZ, receivers, ifBandwidthHz: 1e6, seconds: 0.004 };
      const { watts, noiseBandwidthHz } = await offered(meter, "noisePower").measure(sweep);
      return watts.flatMap((trace) => [...trace].map((power) => power / noiseBandwidthHz));
    }
    const expected = Array(2 * receivers.length).fill(wattsPerHertz);
    return [{ name: "noisePower.measure", prepare, run, expected, ...rough(5) }];
  },

  complexSamples(setting) {
    const { wattsPerHertz, prepare } = onLoads(setting);
    const request = { frequencyHz: FREQUENCY_HZ[0], receivers: [3, 4] as const, ifBandwidthHz: 1e6, samples: 4000 };
    async function run(vna: Instrument) {
      const densities = [0, 0];
      for await (const { waves, noiseBandwidthHz } of offered(vna, "complexSamples").stream(request)) {
        for (const [i, wave] of waves.entries())
          densities[i] += wave.reduce((sum, x) => sum + x * x, 0) / (noiseBandwidthHz * request.samples);
      }
      return densities;
    }
    return [{ name: "complexSamples.stream", prepare, run, expected: [wattsPerHertz, wattsPerHertz], ...rough(5) }];
  },

  absolutePower: ({ bench, vna }) => [
    {
      name: "absolutePower.read",
      async prepare(sensor) {
        await bench.rewire(wire([["vna.1", "sensor.1"]]));
        await (await vna()).safeState();
        await offered(sensor, "absolutePower").zero();
      },
      async run(sensor) {
        await offered(await vna(), "tone").emit({ ...TONE, frequencyHz: FREQUENCY_HZ[0] });
        const watts = await offered(sensor, "absolutePower").read(FREQUENCY_HZ[0]);
        await (await vna()).safeState();
        return watts;
      },
      expected: TONE.powerW,
      tolerance: fromDb(3) - 1,
      scatter: 0.01,
    },
  ],

  noiseSource: ({ bench }) => [
    {
      name: "noiseSource.set",
      async run(source) {
        const states: number[] = [];
        for (const on of [true, false, true]) {
          await offered(source, "noiseSource").set(on);
          states.push(Number(bench.state().noiseSourceOn));
        }
        return states;
      },
      expected: [1, 0, 1],
    },
  ],

  // The amplifier draws 42 mA at 5 V, and less in proportion below.
  dcSupply({ bench }) {
    const powered = (volts: number, limitAmps: number) => async (instrument: Instrument) => {
      const supply = offered(instrument, "dcSupply");
      await supply.off(1);
      const before = [(await supply.read(1)).on, bench.state().supply?.[0].on];
      await supply.on({ channel: 1, volts, limitAmps });
      const after = await supply.read(1);
      return [...before, after.on, after.limited, after.volts, after.amps].map(Number);
    };
    return [
      { name: "dcSupply.read", run: powered(5, 0.1), expected: [0, 0, 1, 0, 5, 0.042], tolerance: 0.03 },
      {
        name: "dcSupply.read in the limit",
        run: powered(5, 0.021),
        expected: [0, 0, 1, 1, 2.5, 0.021],
        tolerance: 0.05,
      },
    ];
  },

  roomTemperature: () => [
    {
      name: "roomTemperature.read",
      run: (thermometer) => offered(thermometer, "roomTemperature").read(),
      expected: 296.5,
      tolerance: 0.002,
    },
  ],

  sourceSwitching: ({ bench }) => [
    {
      name: "sourceSwitching.select",
      async run(instrument) {
        const reached: number[] = [];
        for (const positions of [
          [1, 4],
          [3, 2],
        ]) {
          await offered(instrument, "sourceSwitching").select(positions);
          reached.push(...(bench.state().switch ?? []));
        }
        return reached;
      },
      expected: [1, 4, 3, 2],
    },
  ],

  // The VNA sees where the tuner really went: with its probe fully in, |Γ| is about 0.85.
  tuning: (setting) => [
    {
      name: "tuning.moveTo",
      prepare: async () => calibrateFor("singleTuner", await setting.vna(), setting),
      async run(instrument) {
        const tuner = offered(instrument, "tuning");
        const [{ probeLimit }] = (await tuner.describe()).paths;
        await tuner.moveTo([{ carriage: 1000, probe: probeLimit }]);
        const s = await offered(await setting.vna(), "sParameters").measure(NETWORK, CAL_GROUP);
        return [...magnitudeSquared(s, 1, 1)].map(Math.sqrt);
      },
      expected: [0.85, 0.85],
      tolerance: 0.15,
      scatter: 0.02,
    },
  ],
};
