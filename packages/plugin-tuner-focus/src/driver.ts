import { type CommandCheck, DEFAULT_ACCURACY, defineDriver, type Instrument, messageOf } from "@noisewave/core";
import { telnetKey } from "@noisewave/scpi";
import { Controller } from "./controller.js";
import { Link } from "./link.js";
import { type TunerOptions, tunerOptions } from "./options.js";
import { readConfiguration } from "./replies.js";
import { type Path, tunerOf } from "./tuner.js";

const hex = (mask: number) => `0x${mask.toString(16)}`;

const unconfirmed = [
  {
    command: "STATUS?",
    about: "That the moving axes are in a line `STATUS: 0x0000`, or else in the `Result=` value",
    attempt: async (controller: Controller) => hex(await controller.status()),
  },
  {
    command: "INIT?",
    about: "That any mask but `0x00` asks for homing. Without it, the tuner is homed once a connection",
    async attempt(controller: Controller) {
      const mask = await controller.unhomed();
      return mask === "unknown" ? "not known to this controller, so it is homed once a connection" : hex(mask);
    },
  },
];

async function diagnose(controllers: Controller[]): Promise<CommandCheck[]> {
  const checks: CommandCheck[] = [];
  for (const { command, attempt } of unconfirmed) {
    checks.push(
      await Promise.all(controllers.map(attempt)).then(
        (details): CommandCheck => ({ command, status: "accepted", detail: details.join() }),
        (error): CommandCheck => ({ command, status: "rejected", detail: messageOf(error) }),
      ),
    );
  }
  return checks;
}

function assemble(paths: Path[], options: TunerOptions, close: () => Promise<void>): Instrument {
  const controllers = [...new Set(paths.map(({ controller }) => controller))];
  const all = (key: "model" | "serial" | "firmware") =>
    [...new Set(controllers.map(({ configuration }) => configuration[key]))].join(" + ");
  return {
    tuning: tunerOf(paths),
    snapshot: async () => ({
      vendor: "Focus Microwaves",
      model: all("model"),
      serial: all("serial"),
      firmware: all("firmware"),
      settings: { axes: paths.map(({ carriage, probe }) => ({ carriage, probe })) },
      accuracy: { tunerRepeatability: DEFAULT_ACCURACY.tunerRepeatability, ...options.accuracy },
    }),
    // A tuner has no source, and no known command stops it: a move under way ends by itself.
    safeState: async () => {},
    diagnose: () => diagnose(controllers),
    close,
  };
}

export const focusITuner = defineDriver({
  name: "focus-ituner",
  about: "Focus Microwaves iTuner, single or differential",
  capabilities: ["tuning"],
  options: tunerOptions,
  unconfirmed: unconfirmed.map(({ command, about }) => ({ command, about })),
  async connect(options, context) {
    const links: Link[] = [];
    const close = async () => void (await Promise.all(links.map((link) => link.close())));
    try {
      const controllers = new Map<string, Controller>();
      const paths: Path[] = [];
      for (const { address, carriage, probe } of options.paths) {
        let controller = controllers.get(telnetKey(address));
        if (!controller) {
          const link = await Link.open(address, options.timeout, context);
          links.push(link);
          controller = new Controller(link, await link.ask("CONFIG?", readConfiguration), options.moveTimeout, context);
          controllers.set(telnetKey(address), controller);
        }
        paths.push({ controller, carriage, probe });
      }
      return assemble(paths, options, close);
    } catch (error) {
      await close();
      throw error;
    }
  },
});
