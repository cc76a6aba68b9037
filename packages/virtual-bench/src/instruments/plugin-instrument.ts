import { messageOf, type SimulatedInstrument, type SimulatedWorld, type Simulator } from "@noisewave/core";
import { InputError } from "@noisewave/rf";
import { power } from "../physics/complex.js";
import { type Call, type Command, CommandTable } from "../scpi/commands.js";
import { COMMON_COMMANDS } from "../scpi/common-commands.js";
import { ScpiDevice } from "../scpi/device.js";
import { ScpiError } from "../scpi/errors.js";
import type { Unit } from "../scpi/message.js";
import { MISSING } from "../scpi/values.js";
import type { Fitting } from "./fitting.js";
import type { Lab } from "./lab.js";

const MOST_PARAMETERS = 1000;

function viewOf({ world, clock }: Lab, role: string): SimulatedWorld {
  return {
    ambientK: () => world.ambientK,
    noiseK(terminal, frequencyHz) {
      world.mustListenAt(terminal);
      const waves = world.waves(frequencyHz);
      return Float64Array.from(frequencyHz, (_, p) => waves.covariance(terminal, terminal, p)[0] * world.interference);
    },
    tones(terminal) {
      world.mustListenAt(terminal);
      if (!world.partner(terminal)) return [];
      return world
        .tones()
        .map(({ port, hertz, watts }) => ({
          frequencyHz: hertz,
          watts: watts * power(world.waves([hertz]).transfer(terminal, `vna.${port}`, 0, watts)),
        }))
        .filter(({ watts }) => watts > 0);
    },
    normal: () => world.jitter("simulator", role).gaussian(),
    spend: async (seconds) => clock.spend(seconds),
  };
}

/** A plugin's simulated instrument, with the common commands and the error queue around its own. */
class PluginInstrument extends ScpiDevice {
  twin: SimulatedInstrument;
  readonly identity: string;
  readonly #table: CommandTable<PluginInstrument>;

  constructor(
    private readonly lab: Lab,
    private readonly simulator: Simulator,
  ) {
    super();
    this.twin = this.#powerOn();
    this.identity = this.twin.identity;
    const headers = new Set(Object.keys(this.twin.commands).map((key) => key.replace(/\?$/, "")));
    const own = [...headers].map(
      (header): Command<PluginInstrument> => ({
        header,
        takes: MOST_PARAMETERS,
        queryTakes: MOST_PARAMETERS,
        write: (device, call) => device.#obey(header, call),
        query: (device, call) => device.#answer(`${header}?`, call),
      }),
    );
    this.#table = new CommandTable<PluginInstrument>([...own, ...COMMON_COMMANDS]);
  }

  #powerOn(): SimulatedInstrument {
    return this.simulator.start(viewOf(this.lab, this.simulator.name));
  }

  protected run(unit: Unit): unknown {
    return this.#table.run(this, unit);
  }

  reset(): void {
    this.twin = this.#powerOn();
    this.lab.world.changed();
  }

  async #obey(key: string, { parameters }: Call) {
    if (!Object.hasOwn(this.twin.commands, key)) throw new ScpiError(-113, key);
    try {
      return await this.twin.commands[key](parameters);
    } catch (error) {
      throw new ScpiError(-200, messageOf(error));
    } finally {
      if (this.twin.parts) this.lab.world.changed();
    }
  }

  async #answer(key: string, call: Call): Promise<string> {
    const reply = await this.#obey(key, call);
    if (reply === undefined) throw new ScpiError(-200, `${key} gave no reply`);
    return String(typeof reply === "number" && !Number.isFinite(reply) ? MISSING : reply);
  }
}

export function pluginFitting(lab: Lab, simulator: Simulator): Fitting {
  let device: PluginInstrument;
  try {
    device = new PluginInstrument(lab, simulator);
  } catch (error) {
    throw new InputError(`The simulator of the role ${simulator.name} could not start: ${messageOf(error)}`, {
      cause: error,
    });
  }
  // `*RST` starts the twin anew, so its parts are looked up each time.
  const parts: Record<string, NonNullable<Fitting["parts"]>[string]> = {};
  for (const [name, first] of Object.entries(device.twin.parts ?? {})) {
    parts[name] = (context) => (device.twin.parts?.[name] ?? first)(context);
  }
  return { device, binding: simulator.binding, parts };
}
