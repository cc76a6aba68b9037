import { ofKind } from "../../faults.js";
import { type Command, CommandTable, setting } from "../../scpi/commands.js";
import { COMMON_COMMANDS } from "../../scpi/common-commands.js";
import { ScpiDevice } from "../../scpi/device.js";
import { ScpiError } from "../../scpi/errors.js";
import { constant, ignored, kept } from "../../scpi/kept.js";
import { doubleQuoted, SIGNED_ERROR_QUERY, scientific } from "../../scpi/keysight-replies.js";
import type { Unit } from "../../scpi/message.js";
import { flag, integer, keyword, numeric } from "../../scpi/values.js";
import type { Lab } from "../lab.js";

/** A platinum resistor of 100 Ω on four wires, a thermistor of 5 kΩ, or nothing. */
export const PROBES = ["pt100", "thermistor", "open"] as const;
type Probe = (typeof PROBES)[number];

const OVERLOAD = 9.9e37;
const SCATTER_K = 0.005;
const READING_SECONDS = 0.4;
/** 0.4 Ω of leads, at 0.385 Ω/K. */
const LEADS_K = 0.4 / 0.385;
/** A resistor gives no thermoelectric voltage, so as a thermocouple it reads the meter's own warm terminals. */
const TERMINALS_K = 4;

/** How much too high each probe reads as each type of transducer. As any other type it is out of range. */
const EXCESS_K: Record<Probe, Record<string, number | undefined>> = {
  pt100: { FRTD: 0, RTD: LEADS_K, TC: TERMINALS_K },
  thermistor: { THER: 0, FTH: 0, TC: TERMINALS_K },
  open: {},
};

const TRANSDUCER = keyword("FRTD", "RTD", "FTHermistor", "THERmistor", "TCouple");
const TYPES: Record<string, RegExp> = { FRTD: /^85$/, RTD: /^85$/, FTH: /^5000$/, THER: /^5000$/, TC: /^[EJKNRT]$/i };
const UNITS: Record<string, (kelvin: number) => number> = {
  K: (kelvin) => kelvin,
  C: (kelvin) => kelvin - 273.15,
  F: (kelvin) => 1.8 * kelvin - 459.67,
};

const preset = () => ({ function: "VOLT", transducer: "FRTD", unit: "C", samples: 1 });

/** A Keysight 34465A with a probe in the room. At power-on it measures volts, and `READ?` gives about 0. */
export class Multimeter extends ScpiDevice {
  readonly identity = "Keysight Technologies,34465A,MY900008,A.03.03.virtual";
  readonly kept = new Map<string, string>();
  settings = preset();
  #last: string | undefined;

  constructor(
    private readonly lab: Lab,
    private readonly probe: Probe,
  ) {
    super();
  }

  protected run(unit: Unit): unknown {
    return TABLE.run(this, unit);
  }

  reset(): void {
    this.settings = preset();
    this.#last = undefined;
    this.kept.clear();
  }

  /** As `CONF:TEMP` does, it presets all but the unit. */
  configure([transducer = "DEF", type = "DEF"]: readonly string[]): void {
    const isDefault = (text: string) => /^DEF(AULT)?$/i.test(text);
    const chosen = isDefault(transducer) ? "FRTD" : TRANSDUCER.parse(transducer);
    if (!isDefault(type) && !TYPES[chosen].test(type)) throw new ScpiError(-224, type);
    this.settings = { ...preset(), function: "TEMP", transducer: chosen, unit: this.settings.unit };
  }

  measure(): void {
    const { world, faults, clock } = this.lab;
    const { function: quantity, transducer, unit, samples } = this.settings;
    const struck = faults.next("thermometer");
    const random = world.draws.fresh("thermometer");
    const excessK = ofKind(struck, "missing-value") ? undefined : EXCESS_K[this.probe][transducer];
    const sample = () => {
      if (quantity === "VOLT") return 1e-6 * random.gaussian();
      return excessK === undefined ? OVERLOAD : UNITS[unit](world.roomK + excessK + SCATTER_K * random.gaussian());
    };
    this.#last = Array.from({ length: samples }, () => scientific(sample(), 8)).join(",");
    this.suffer(struck);
    this.begin(clock.spend(samples * READING_SECONDS));
  }

  async fetch(): Promise<string> {
    await this.busy;
    if (this.#last === undefined) throw new ScpiError(-230);
    return this.data(this.#last);
  }

  read(): Promise<string> {
    this.measure();
    return this.fetch();
  }
}

const settings = (meter: Multimeter) => meter.settings;

const COMMANDS: Command<Multimeter>[] = [
  { header: "CONFigure:TEMPerature", takes: 4, write: (meter, { parameters }) => meter.configure(parameters) },
  {
    header: "MEASure:TEMPerature",
    queryTakes: 4,
    query(meter, { parameters }) {
      meter.configure(parameters);
      return meter.read();
    },
  },
  { header: "READ", query: (meter) => meter.read() },
  { header: "INITiate[:IMMediate]", write: (meter) => meter.measure() },
  { header: "FETCh", query: (meter) => meter.fetch() },
  setting("[SENSe]:FUNCtion[:ON]", settings, "function", {
    parse: (text) => keyword("TEMPerature", "VOLTage").parse(doubleQuoted.parse(text).replace(/:DC$/i, "")),
    print: doubleQuoted.print,
  }),
  setting("[SENSe]:TEMPerature:TRANsducer:TYPE", settings, "transducer", TRANSDUCER),
  setting("UNIT:TEMPerature", settings, "unit", keyword("C", "F", "K")),
  setting("SAMPle:COUNt", settings, "samples", integer(1, 1000)),
  kept("[SENSe]:TEMPerature:NPLCycles", numeric(0.02, 100), 10),
  kept("[SENSe]:TEMPerature:ZERO:AUTO", flag, true),
  kept("TRIGger:SOURce", keyword("IMMediate"), "IMM"),
  kept("TRIGger:COUNt", integer(1, 1), 1),
  kept("DISPlay[:STATe]", flag, true),
  kept("DISPlay:TEXT[:DATA]", doubleQuoted, ""),
  ignored("DISPlay:TEXT:CLEar"),
  ignored("ABORt"),
  ignored("SYSTem:LOCal"),
  constant("SYSTem:LFRequency", "+50"),
  constant("SYSTem:LICense:CATalog", '""'),
];

const TABLE = new CommandTable<Multimeter>([SIGNED_ERROR_QUERY, ...COMMON_COMMANDS, ...COMMANDS]);
