import { type CommandCheck, defineDriver, type Instrument, messageOf, type SourceSwitch } from "@noisewave/core";
import { refusal, TelnetLine, telnetKey } from "@noisewave/scpi";
import { Box } from "./box.js";
import { type Letter, switchOptions } from "./options.js";

interface Path {
  box: Box;
  letter: Letter;
}

const READ_BACK = {
  command: "SP6TA:STATE?",
  about: "That the position read back is the contact's, and not only the last one ordered",
};

function sourceSwitch(paths: readonly Path[], settle: () => Promise<void>): SourceSwitch {
  return {
    describe: async () => ({ paths: paths.map(({ box }) => ({ positions: box.positions })) }),

    async check({ frequencyHz }) {
      for (const { box } of paths) box.checkBand(frequencyHz);
    },

    async select(positions) {
      if (positions.length > paths.length)
        throw refusal(`${positions.length} positions for ${paths.length} path: list both paths in the bench file`);
      const targets = positions.map((position, i) => ({ ...paths[i], position }));
      for (const { box, letter, position } of targets) {
        if (!Number.isInteger(position) || position < 1 || position > box.positions)
          throw refusal(
            `switch ${letter} of the ${box.identity.model} has positions 1 to ${box.positions}, not ${position}`,
          );
      }
      // A contact closes a little differently each time, so one that is in place stays there.
      let moved = false;
      for (const { box, letter, position } of targets) {
        if ((await box.position(letter)) === position) continue;
        await box.move(letter, position);
        moved = true;
      }
      if (moved) await settle();
      for (const { box, letter, position } of targets) await box.confirm(letter, position);
    },
  };
}

async function diagnose(paths: readonly Path[]): Promise<CommandCheck[]> {
  const { command } = READ_BACK;
  try {
    const positions = await Promise.all(paths.map(({ box, letter }) => box.position(letter)));
    return [{ command, status: "accepted", detail: `at position ${positions.join(" and ")}` }];
  } catch (error) {
    return [{ command, status: "rejected", detail: messageOf(error) }];
  }
}

export const minicircuitsSwitch = defineDriver({
  name: "minicircuits-switch",
  about: "Mini-Circuits RC switch boxes, one switch a path",
  capabilities: ["sourceSwitching"],
  options: switchOptions,
  unconfirmed: [READ_BACK],
  async connect(options, context): Promise<Instrument> {
    const lines: TelnetLine[] = [];
    const close = async () => void (await Promise.all(lines.map((line) => line.close())));
    const boxes = new Map<string, Box>();
    const paths: Path[] = [];
    try {
      for (const { address, switch: letter } of options.paths) {
        let box = boxes.get(telnetKey(address));
        if (!box) {
          const line = new TelnetLine(address, options.timeout, context);
          lines.push(line);
          box = await Box.identify(line);
          boxes.set(telnetKey(address), box);
        }
        if (!box.letters.includes(letter))
          throw refusal(`the ${box.identity.model} has no switch ${letter}: choose among ${box.letters.join(", ")}`);
        paths.push({ box, letter });
      }
    } catch (error) {
      await close();
      throw error;
    }
    const all = (key: keyof Box["identity"]) => [...new Set(paths.map(({ box }) => box.identity[key]))].join(" + ");
    return {
      sourceSwitching: sourceSwitch(paths, () => context.sleep(options.settling)),
      snapshot: async () => ({
        vendor: "Mini-Circuits",
        model: all("model"),
        serial: all("serial"),
        firmware: all("firmware"),
        settings: { switches: paths.map(({ letter }) => letter) },
        accuracy: {},
      }),
      // A switch has no source.
      safeState: async () => {},
      diagnose: () => diagnose(paths),
      close,
    };
  },
});
