import { toDbm } from "@noisewave/rf";
import { type Command, CommandTable, setting } from "../scpi/commands.js";
import { COMMON_COMMANDS } from "../scpi/common-commands.js";
import { FORMAT_COMMANDS, formatData, presetFormat } from "../scpi/data-format.js";
import { ScpiDevice } from "../scpi/device.js";
import { ScpiError } from "../scpi/errors.js";
import type { Unit } from "../scpi/message.js";
import { flag, HERTZ, integer, keyword, numeric, quoted, SECONDS } from "../scpi/values.js";
import type { Lab } from "./lab.js";
import type { SensorHead } from "./sensor-head.js";
import { spoil } from "./spoil.js";

const preset = () => ({
  continuous: false,
  hertz: 50e6,
  aperture: 5e-3,
  automaticCount: true,
  count: 4,
  averaging: true,
  termination: "REP",
  trigger: "IMM",
  unit: "W",
});

/** An R&S NRP sensor with its own LAN port. */
export class Sensor extends ScpiDevice {
  readonly identity: string;
  settings = preset();
  format = presetFormat();
  #watts: Float64Array | undefined;

  constructor(
    private readonly lab: Lab,
    readonly head: SensorHead,
  ) {
    super();
    this.identity = `ROHDE&SCHWARZ,NRP18TN,${head.serial},02.30.virtual`;
  }

  protected run(unit: Unit): unknown {
    return TABLE.run(this, unit);
  }

  reset(): void {
    [this.settings, this.format, this.#watts] = [preset(), presetFormat(), undefined];
  }

  measure(): void {
    const { hertz, aperture, averaging, count } = this.settings;
    const seconds = 2 * aperture * (averaging ? count : 1);
    const faults = this.lab.faults.next("powerSensor");
    this.#watts = Float64Array.of(this.head.read(hertz, seconds));
    spoil([this.#watts], faults, false, 2);
    this.suffer(faults);
    this.begin(this.lab.clock.spend(seconds));
  }

  async fetch() {
    if (this.settings.continuous) this.measure();
    await this.busy;
    if (!this.#watts) throw new ScpiError(-230);
    const { unit } = this.settings;
    const shown = this.#watts.map((watts) => (unit === "W" ? watts : toDbm(watts) + (unit === "DBUV" ? 106.99 : 0)));
    return this.data(formatData(shown, this.format));
  }
}

const settings = (sensor: Sensor) => sensor.settings;

const COMMANDS: Command<Sensor>[] = [
  setting("INITiate:CONTinuous", settings, "continuous", flag),
  setting("[SENSe#]:FREQuency", settings, "hertz", numeric(0, 18e9, HERTZ)),
  setting("[SENSe#][:POWer][:AVG]:APERture", settings, "aperture", numeric(5e-4, 0.3, SECONDS)),
  setting("[SENSe#]:AVERage:COUNt:AUTO", settings, "automaticCount", flag),
  setting("[SENSe#]:AVERage:COUNt", settings, "count", integer(1, 65_536)),
  setting("[SENSe#]:AVERage[:STATe]", settings, "averaging", flag),
  setting("[SENSe#]:AVERage:TCONtrol", settings, "termination", keyword("MOVing", "REPeat")),
  setting("TRIGger:SOURce", settings, "trigger", keyword("IMMediate")),
  setting("UNIT:POWer", settings, "unit", keyword("W", "DBM", "DBUV")),
  {
    header: "[SENSe#]:FUNCtion",
    takes: 1,
    write(_, { parameters }) {
      if (!/^POW(ER)?:AVG$/i.test(quoted.parse(parameters[0]))) throw new ScpiError(-224, parameters[0]);
    },
    query: () => '"POW:AVG"',
  },
  { header: "INITiate[:IMMediate]", write: (sensor) => sensor.measure() },
  { header: "ABORt", write: (sensor) => sensor.begin(undefined) },
  { header: "STATus:OPERation:CONDition", query: (sensor) => (sensor.busy ? "16" : "0") },
  { header: "FETCh#[:SCALar][:POWer][:AVG]", query: (sensor) => sensor.fetch() },
  {
    header: "CALibration#:ZERO:AUTO",
    takes: 1,
    write(sensor, { parameters }) {
      keyword("ONCE").parse(parameters[0]);
      sensor.begin(sensor.head.zero());
    },
    query: () => "0",
  },
];

const TABLE = new CommandTable<Sensor>([...COMMON_COMMANDS, ...FORMAT_COMMANDS, ...COMMANDS]);
