import { fromDb, toDbm } from "@noisewave/rf";
import { type Command, CommandTable, setting } from "../../scpi/commands.js";
import { COMMON_COMMANDS } from "../../scpi/common-commands.js";
import { ScpiDevice } from "../../scpi/device.js";
import { ScpiError } from "../../scpi/errors.js";
import { ignored, kept, ranged } from "../../scpi/kept.js";
import { inScientific, SIGNED_ERROR_QUERY, scientific } from "../../scpi/keysight-replies.js";
import type { Unit } from "../../scpi/message.js";
import { DECIBELS, flag, HERTZ, integer, keyword, MISSING, numeric, quoted } from "../../scpi/values.js";
import type { Lab } from "../lab.js";
import { SensorHead } from "../sensor-head.js";
import { spoil } from "../spoil.js";

const REFERENCE_HZ = 50e6;
const SECONDS_A_SAMPLE = 0.05;

export const POWER_METERS = {
  epm: { model: "N1913A", sensor: "E4412A" },
  "epm-8480": { model: "N1913A", sensor: "8481A" },
  "p-series": { model: "N1911A", sensor: "N1921A" },
  u2000: { model: "U2000A", sensor: "U2000A" },
} as const;

const preset = () => ({
  continuous: false,
  hertz: REFERENCE_HZ,
  averaging: true,
  count: 4,
  unit: "DBM",
  offsetDb: 0,
  offsetOn: false,
});

/** A Keysight power meter with one sensor. At power-on it runs free and reads dBm, for 50 MHz. */
export class PowerMeter extends ScpiDevice {
  readonly identity: string;
  readonly kept = new Map<string, string>();
  settings = { ...preset(), continuous: true };
  /** Whether a table gives the calibration factors, which an 8480 sensor does not hold. No preset changes it. */
  tableOn = false;
  table = "CUSTOM_0";
  zeroType = "INT";
  readonly #head: SensorHead;
  #watts: number | undefined;

  constructor(
    private readonly lab: Lab,
    readonly kind: keyof typeof POWER_METERS,
  ) {
    super();
    this.#head = new SensorHead(lab);
    this.identity = `Keysight Technologies,${POWER_METERS[kind].model},MY${this.#head.serial},A1.03.virtual`;
  }

  protected run(unit: Unit): unknown {
    if (this.kind !== "u2000" && unit.header.endsWith("ZERO:TYPE")) throw new ScpiError(-113, unit.header);
    return TABLE.run(this, unit);
  }

  reset(): void {
    this.settings = preset();
    this.#watts = undefined;
    this.kept.clear();
  }

  /** A P-series sensor, and a U2000 that zeroes internally, are switched off the input meanwhile. */
  zero(): void {
    const isolated = this.kind === "p-series" || (this.kind === "u2000" && this.zeroType === "INT");
    this.begin(this.#head.zero(isolated ? [] : undefined));
  }

  /** The bench never wires the sensor to the meter's 1 mW reference, which an EPM needs. */
  calibrate(): void {
    if (this.kind.startsWith("epm")) throw new ScpiError(-231, "CAL ERROR");
    this.zero();
  }

  initiate(): void {
    if (this.settings.continuous) throw new ScpiError(-213);
    this.measure();
  }

  measure(): void {
    const { hertz, averaging, count } = this.settings;
    const seconds = SECONDS_A_SAMPLE * (averaging ? count : 1);
    const correctionHz = this.kind === "epm-8480" && !this.tableOn ? REFERENCE_HZ : hertz;
    const faults = this.lab.faults.next("powerSensor");
    const reading = Float64Array.of(this.#head.read(correctionHz, seconds));
    spoil([reading], faults, false, 2);
    this.#watts = reading[0];
    this.suffer(faults);
    this.begin(this.lab.clock.spend(seconds));
  }

  async fetch(): Promise<string> {
    const { continuous, unit, offsetOn, offsetDb } = this.settings;
    if (continuous) this.measure();
    await this.busy;
    if (this.#watts === undefined) throw new ScpiError(-230);
    const watts = this.#watts * fromDb(offsetOn ? offsetDb : 0);
    const shown = unit === "W" ? watts : toDbm(watts);
    return this.data(scientific(Number.isFinite(shown) ? shown : MISSING, 8));
  }
}

const settings = (meter: PowerMeter) => meter.settings;
const itself = (meter: PowerMeter) => meter;
const POWER = "[:SCALar][:POWer][:AC]";

const once = (header: string, act: (meter: PowerMeter) => void): Command<PowerMeter> => ({
  header,
  takes: 1,
  write(meter, { parameters }) {
    if (keyword("ONCE", "OFF", "0").parse(parameters[0]) === "ONCE") act(meter);
  },
  query: () => "0",
});

const COMMANDS: Command<PowerMeter>[] = [
  setting("INITiate#:CONTinuous", settings, "continuous", flag),
  ranged("[SENSe#]:FREQuency[:CW|FIXed]", settings, "hertz", inScientific(numeric(1e3, 1e12, HERTZ))),
  setting("[SENSe#]:AVERage[:STATe]", settings, "averaging", flag),
  setting("[SENSe#]:AVERage:COUNt", settings, "count", integer(1, 1024)),
  setting(
    "[SENSe#]:CORRection:GAIN2[:INPut][:MAGNitude]",
    settings,
    "offsetDb",
    numeric(-100, 100, DECIBELS),
    (held) => {
      held.offsetOn = true;
    },
  ),
  setting("[SENSe#]:CORRection:GAIN2:STATe", settings, "offsetOn", flag),
  setting("[SENSe#]:CORRection:CSET1|CSET:STATe", itself, "tableOn", flag, (meter) => {
    if (meter.kind === "epm-8480" || !meter.tableOn) return;
    meter.tableOn = false;
    throw new ScpiError(-241, "this sensor holds its own calibration factors");
  }),
  setting("[SENSe#]:CORRection:CSET1|CSET[:SELect]", itself, "table", quoted),
  setting("UNIT#:POWer", settings, "unit", keyword("W", "DBM")),
  setting("CALibration#:ZERO:TYPE", itself, "zeroType", keyword("INTernal", "EXTernal")),
  once("CALibration#:ZERO:AUTO", (meter) => meter.zero()),
  once("CALibration#:AUTO", (meter) => meter.calibrate()),
  { header: "INITiate#[:IMMediate]", write: (meter) => meter.initiate() },
  { header: "ABORt#", write: (meter) => meter.begin(undefined) },
  { header: `FETCh#${POWER}`, queryTakes: 3, query: (meter) => meter.fetch() },
  {
    header: `READ#${POWER}`,
    queryTakes: 3,
    query(meter) {
      meter.initiate();
      return meter.fetch();
    },
  },
  {
    header: `MEASure#${POWER}`,
    queryTakes: 3,
    query(meter) {
      meter.settings.continuous = false;
      meter.initiate();
      return meter.fetch();
    },
  },
  { header: `CONFigure#${POWER}`, takes: 3, write: ({ settings }) => Object.assign(settings, { continuous: false }) },
  { header: "SERVice:SENSor#:TYPE", query: ({ kind }) => POWER_METERS[kind].sensor },
  kept("TRIGger#[:SEQuence#]:SOURce", keyword("IMMediate"), "IMM"),
  kept("TRIGger#[:SEQuence#]:DELay:AUTO", flag, true),
  kept("[SENSe#]:AVERage:COUNt:AUTO", flag, true),
  kept("[SENSe#]:AVERage:SDETect", flag, true),
  kept("[SENSe#]:MRATe", keyword("NORMal", "DOUBle"), "NORM"),
  kept("[SENSe#]:DETector:FUNCtion", keyword("AVERage", "NORMal"), "AVER"),
  kept("OUTPut:ROSCillator[:STATe]", flag, false),
  kept("FORMat[:READings][:DATA]", keyword("ASCii"), "ASC"),
  ignored("SYSTem:LOCal"),
];

const TABLE = new CommandTable<PowerMeter>([SIGNED_ERROR_QUERY, ...COMMON_COMMANDS, ...COMMANDS]);
