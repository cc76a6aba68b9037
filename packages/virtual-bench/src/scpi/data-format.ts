import { endianness } from "node:os";
import { type Answer, type Command, setting } from "./commands.js";
import { ScpiError } from "./errors.js";
import { integer, keyword, MISSING } from "./values.js";

export interface DataFormat {
  /** 0 is ASCII. */
  bits: number;
  order: string;
}

export const presetFormat = (): DataFormat => ({ bits: 0, order: "SWAP" });

/** Comma-separated numbers, or a definite-length block of IEEE 488.2. */
export function formatData(values: Float64Array, { bits, order }: DataFormat): Answer {
  const numbers = bits === 32 ? new Float32Array(values) : values.slice();
  for (let at = 0; at < numbers.length; at++) if (!Number.isFinite(numbers[at])) numbers[at] = MISSING;
  if (bits === 0) return Array.from(numbers, (value) => String(Number(value.toPrecision(12))).toUpperCase()).join(",");
  const bytes = Buffer.from(numbers.buffer);
  if ((order === "SWAP") !== (endianness() === "LE")) bits === 32 ? bytes.swap32() : bytes.swap64();
  const length = String(bytes.length);
  return Buffer.concat([Buffer.from(`#${length.length}${length}`), bytes]);
}

export const formatCommands = (header: string): Command<{ format: DataFormat }>[] => [
  {
    header,
    takes: 2,
    write({ format }, { parameters: [type, length] }) {
      const binary = keyword("ASCii", "REAL").parse(type) === "REAL";
      const bits = binary ? integer(32, 64).parse(length ?? "32") : 0;
      if (bits % 32 !== 0) throw new ScpiError(-224, "32 or 64");
      format.bits = bits;
    },
    query: ({ format }) => (format.bits === 0 ? "ASC,0" : `REAL,${format.bits}`),
  },
  setting("FORMat:BORDer", (device: { format: DataFormat }) => device.format, "order", keyword("NORMal", "SWAPped")),
];

export const FORMAT_COMMANDS = formatCommands("FORMat[:DATA]");
