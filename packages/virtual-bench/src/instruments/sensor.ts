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

/** The sensor's bit in the measuring register, and that register's bit in the operation register. */
const MEASURING = 2;
const MEASURING_SUMMARY = 16;
const REGISTER = "STATus:OPERation:MEASuring";
const MASK = integer(0, 65_535);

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
  /** `*RST` leaves a status register as it is. */
  readonly register = { rising: 32_767, falling: 0, enabled: 0, events: 0 };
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
    const { register } = this;
    const ended = () => {
      register.events |= register.falling & MEASURING;
    };
    register.events |= register.rising & MEASURING;
    const measuring = this.lab.clock.spend(seconds);
    if (!measuring) ended();
    this.begin(measuring?.then(ended));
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

const register = (sensor: Sensor) => sensor.register;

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
  setting(`${REGISTER}[:SUMMary]:PTRansition`, register, "rising", MASK),
  setting(`${REGISTER}[:SUMMary]:NTRansition`, register, "falling", MASK),
  setting(`${REGISTER}[:SUMMary]:ENABle`, register, "enabled", MASK),
  { header: `${REGISTER}[:SUMMary]:CONDition`, query: (sensor) => String(sensor.busy ? MEASURING : 0) },
  {
    header: `${REGISTER}[:SUMMary][:EVENt]`,
    query({ register }) {
      const { events } = register;
      register.events = 0;
      return String(events);
    },
  },
  {
    header: "STATus:OPERation:CONDition",
    query: ({ register }) => String(register.events & register.enabled ? MEASURING_SUMMARY : 0),
  },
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
