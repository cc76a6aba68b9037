import type { CommandCheck } from "@noisewave/core";
import { toDbm } from "@noisewave/rf";
import { prepareWaves } from "./channel.js";
import { HARDWARE_STATUS, sweepWaves } from "./sweep.js";
import { refusal, type Vna } from "./vna.js";

/** The instrument's own dBm reading of one noise sample shows what unit its complex data has. */
async function compareWaveUnit(vna: Vna): Promise<string> {
  const { session, options } = vna;
  const setup = { ifBandwidthHz: 1000 };
  await prepareWaves(vna, setup);
  const { data } = await sweepWaves(vna, ["B1D1SAM"], [1e9], setup);
  await session.set("CALC2:FORM", "MLOG");
  const [shown] = await session.queryFloats("CALC2:DATA? FDAT", new Float64Array(1));
  const excess = toDbm(data[0] ** 2 + data[1] ** 2) - shown;
  if (Math.abs(excess) < 0.05) return `waveUnit: ${options.waveUnit} agrees with the instrument's dBm reading`;
  throw refusal(
    `with waveUnit: ${options.waveUnit}, waves read ${excess.toFixed(2)} dB from the instrument's dBm reading`,
  );
}

interface Unconfirmed {
  command: string;
  about: string;
  /** Default: the command is sent as it stands. */
  attempt?(vna: Vna): Promise<unknown>;
  /** Why it is not tried on this instrument. */
  skip?(vna: Vna): string | undefined;
}

export const unconfirmed: Unconfirmed[] = [
  { command: "CONF:CHAN2:STAT ON", about: "Creates the channel for raw waves" },
  { command: "TRIG2:SOUR IMM", about: "Lets a sweep start at once" },
  { command: "SENS2:AVER OFF", about: "Switches off sweep averaging, which would lower noise" },
  { command: "SENS2:FREQ:SBAN POS", about: "Fixes the local oscillator's side; confirmed on the ZVA only" },
  {
    command: "SENS2:CORR:EWAV?",
    about: "Whether a ZVA's error correction acts on waves; its effect is inferred",
    skip: ({ dialect }) => (dialect === "zva" ? undefined : "only a ZVA needs it"),
  },
  {
    command: "SOUR2:POW1:CORR OFF",
    about: "Switches off a source power calibration; only its query is confirmed",
    attempt: ({ session }) => session.ensure(["SOUR2:POW1:CORR", false]),
  },
  {
    command: "SENS2:CORR:POW1 OFF",
    about: "Switches off a receiver power calibration; only its query is confirmed",
    attempt: ({ session }) => session.ensure(["SENS2:CORR:POW1", false]),
  },
  { command: `${HARDWARE_STATUS}?`, about: "Overload flags, bits 3 and 4; seen for the ZVL only" },
  { command: `${HARDWARE_STATUS}:COND?`, about: "The same flags' present state" },
  { command: "CALC2:DATA? SDAT", about: "That a ZVA sends waves in volts; see waveUnit", attempt: compareWaveUnit },
  {
    command: "SENS1:CORR:COLL:AUTO:TYPE FNP",
    about: "That this is a UOSM calibration on a ZVA",
    skip: () => "it needs RF power and a cal unit",
  },
];

export async function diagnose(vna: Vna): Promise<CommandCheck[]> {
  await vna.session.set("OUTP", false);
  const checks: CommandCheck[] = [];
  for (const { command, attempt, skip } of unconfirmed) {
    const detail = skip?.(vna);
    if (detail) checks.push({ command, status: "not-tried", detail });
    else checks.push(await vna.session.check(command, attempt && (() => attempt(vna))));
  }
  return checks;
}
