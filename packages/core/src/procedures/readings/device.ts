import { InputError, isInputError, readNetwork } from "@noisewave/rf";
import type { NetworkReading } from "../../kernel/contracts/reading.js";
import type { ImportContext, ReadingKind, ReadingSpec } from "../../kernel/contracts/reading-spec.js";
import { readingOf } from "../../kernel/readings/specs.js";
import { inUsersNumbers, likeliestAssignment } from "../device-ports.js";
import { adviceFor, type DeviceShape, kindOf } from "../device-shape.js";
import { network } from "./network.js";
import type { NetworkBlock } from "./network-block.js";
import type { NetworkFile } from "./network-file.js";

export interface DeviceBlock extends NetworkBlock {
  /** How many of the first ports are inputs. Left out, half are. */
  inputs?: number;
}

type NetworkKind = Required<ReadingKind<DeviceBlock, NetworkReading, NetworkFile>>;

/** The error for a file that the recipe gives no `ports` for, with what the file's own ports suggest. */
async function explained(error: Error, source: NetworkFile, shape: DeviceShape, context: ImportContext) {
  const { file, encoding, reference, modes } = source;
  const { s } = readNetwork(await context.readFile(file), { name: file, encoding, reference, modes }).network;
  if (s.rows < 2 || s.rows > 4) return error;
  const likeliest = likeliestAssignment(s);
  const advice = adviceFor(kindOf(likeliest.input.length, likeliest.output.length), shape);
  if (s.rows !== 3 && advice) return new InputError(`${error.message} ${advice}`);
  if (!shape.instead) return error;
  const { input, output, key } = inUsersNumbers(likeliest);
  const found = `${file} has ${s.rows} ports, so the recipe needs \`ports\`. Its gain is from ${input} to ${output}, which suggests ${key}.`;
  return new InputError(advice ? `${found} ${advice}` : found);
}

/** The S-parameters of the device, with its inputs first. */
export function deviceNetwork(about: string, shape: DeviceShape): ReadingSpec<DeviceBlock> {
  const { inputs, outputs } = shape;
  const spec = network(about, { ports: { input: inputs, output: outputs }, role: "device" });
  const kind = (spec as { leaf: unknown }).leaf as NetworkKind;
  return readingOf<DeviceBlock, NetworkReading, NetworkFile>(about, {
    ...kind,
    file: {
      schema: kind.file.schema,
      load: (source, context) =>
        kind.file.load(source, context).catch(async (error) => {
          const mapped = source.ports ?? context.ports;
          throw isInputError(error) && !mapped ? await explained(error, source, shape, context) : error;
        }),
    },
    block(reading, context) {
      if (reading.s.rows === 3 && inputs + outputs !== 3 && shape.instead) {
        const { key } = inUsersNumbers(likeliestAssignment(reading.s), reading.filePorts);
        throw new InputError(`${context.label} has 3 ports, so the recipe needs \`ports\`. Its gain suggests ${key}.`);
      }
      return { ...kind.block(reading, context), inputs };
    },
  });
}
