import { type Command, setting } from "./commands.js";
import { ScpiError } from "./errors.js";
import { keyword, type Value } from "./values.js";

/** An instrument with settings that it checks and reads back, but that change none of its readings. */
export interface Keeping {
  /** Cleared by a preset. */
  readonly kept: Map<string, string>;
}

export function kept<T>(header: string, value: Value<T>, preset: T): Command<Keeping> {
  return {
    header,
    takes: 1,
    write: (device, { suffixes, parameters }) =>
      device.kept.set(`${header} ${suffixes}`, value.print(value.parse(parameters[0]))),
    query: (device, { suffixes }) => device.kept.get(`${header} ${suffixes}`) ?? value.print(preset),
  };
}

/** A command that has nothing to act on here, such as a beep. */
export const ignored = (header: string, takes = 0): Command<unknown> => ({ header, takes, write() {} });

export const constant = (header: string, answer: string, queryTakes = 0): Command<unknown> => ({
  header,
  queryTakes,
  query: () => answer,
});

/** The answer to a query with `MIN` or `MAX`. */
export function limitOf(value: Value<number>, which: string): string {
  if (!/^(MIN|MAX)(IMUM)?$/i.test(which)) throw new ScpiError(-224, which);
  return value.print(value.parse(which));
}

/** A numeric `setting` whose query also takes `MIN` and `MAX`. */
export function ranged<Device, Key extends string, Holder extends Record<Key, number>>(
  header: string,
  holder: (device: Device, suffixes: readonly number[]) => Holder,
  key: Key,
  value: Value<number>,
  changed?: (holder: Holder, device: Device, suffixes: readonly number[]) => void,
): Command<Device> {
  return {
    ...setting(header, holder, key, value as Value<Holder[Key]>, changed),
    queryTakes: 1,
    query: (device, { suffixes, parameters: [which] }) =>
      which ? limitOf(value, which) : value.print(holder(device, suffixes)[key]),
  };
}

/** A setting of which only the off state is simulated. */
export const onlyOff = (header: string) => kept(header, { parse: keyword("OFF", "0").parse, print: () => "0" }, "0");
