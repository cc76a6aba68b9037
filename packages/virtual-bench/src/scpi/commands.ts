import { ScpiError } from "./errors.js";
import type { Unit } from "./message.js";
import { shortForm, type Value } from "./values.js";

export interface Call {
  /** One for each `#` of the header; 1 where the client gave none. */
  suffixes: readonly number[];
  parameters: readonly string[];
}

export type Answer = string | Buffer;

export interface Command<Device> {
  /** As in a manual: `[SENSe#]:BANDwidth|BWIDth[:RESolution]`. */
  header: string;
  /** The most parameters that it takes. Default: none. */
  takes?: number;
  queryTakes?: number;
  write?(device: Device, call: Call): unknown;
  query?(device: Device, call: Call): Answer | Promise<Answer>;
}

/** A value that is kept as `key` of the object that `holder` picks, and can be read back. */
export function setting<Device, Holder, Key extends keyof Holder>(
  header: string,
  holder: (device: Device, suffixes: readonly number[]) => Holder,
  key: Key,
  value: Value<Holder[Key]>,
  changed?: (holder: Holder, device: Device, suffixes: readonly number[]) => void,
): Command<Device> {
  return {
    header,
    takes: 1,
    write(device, { suffixes, parameters }) {
      const parsed = value.parse(parameters[0]);
      const target = holder(device, suffixes);
      target[key] = parsed;
      changed?.(target, device, suffixes);
    },
    query: (device, { suffixes }) => value.print(holder(device, suffixes)[key]),
  };
}

/** Matches a header that has been given a leading colon. */
function compile(header: string): RegExp {
  const nodes = [...header.matchAll(/(\[)?:?([*\w|]+)(#)?\]?/g)].map(([, optional, names, suffix]) => {
    const forms = names.split("|").flatMap((name) => [name.toUpperCase(), shortForm(name)]);
    return `(?::(?:${forms.join("|").replaceAll("*", "\\*")})${suffix ? "(\\d{1,6})?" : ""})${optional ? "?" : ""}`;
  });
  return new RegExp(`^${nodes.join("")}$`);
}

const REMEMBERED_HEADERS = 20_000;

export class CommandTable<Device> {
  #patterns: RegExp[] | undefined;
  readonly #seen = new Map<string, { command: Command<Device>; suffixes: number[] }>();

  constructor(private readonly commands: readonly Command<Device>[]) {}

  run(device: Device, { header, query, parameters }: Unit): unknown {
    const { command, suffixes } = this.#seen.get(header) ?? this.#find(header);
    const action = query ? command.query : command.write;
    if (!action) throw new ScpiError(-113, query ? `${header}?` : header);
    if (parameters.length > ((query ? command.queryTakes : command.takes) ?? 0)) throw new ScpiError(-108, header);
    return action(device, { suffixes, parameters });
  }

  #find(header: string) {
    this.#patterns ??= this.commands.map((command) => compile(command.header));
    for (const [index, pattern] of this.#patterns.entries()) {
      const match = pattern.exec(`:${header}`);
      if (!match) continue;
      const found = { command: this.commands[index], suffixes: match.slice(1).map((digits) => Number(digits ?? 1)) };
      if (this.#seen.size < REMEMBERED_HEADERS) this.#seen.set(header, found);
      return found;
    }
    throw new ScpiError(-113, header);
  }
}
