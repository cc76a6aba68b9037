// What a lab owns, from flags or from questions.
import { type CapabilityName, type Driver, InputError } from "@noisewave/core";

export interface Owned {
  driver: Driver;
  address?: string;
}

export interface Equipment {
  roles: Map<string, Owned>;
  vnaPorts: 2 | 4;
}

interface Role {
  role: string;
  what: string;
  capability: CapabilityName;
}

export const ROLES: readonly Role[] = [
  { role: "vna", what: "network analyzer", capability: "sParameters" },
  { role: "powerSensor", what: "power sensor", capability: "absolutePower" },
  { role: "analyzer", what: "signal analyzer, with a noise source", capability: "noisePower" },
  { role: "tuner", what: "tuner", capability: "tuning" },
  { role: "switch", what: "switch box for terminations", capability: "sourceSwitching" },
  { role: "supply", what: "DC supply", capability: "dcSupply" },
  { role: "thermometer", what: "thermometer", capability: "roomTemperature" },
];

/** A VNA reads noise too, but is no `analyzer`: a driver belongs to the first role that it can fill. */
export const driversFor = ({ role }: Role, drivers: readonly Driver[]): Driver[] =>
  drivers.filter(
    ({ capabilities }) => ROLES.find(({ capability }) => capabilities.includes(capability))?.role === role,
  );

/** By its name, or by a maker or model that only one of them fits. Undefined for `none`. */
function findDriver({ what }: Role, choices: readonly Driver[], written: string): Driver | undefined {
  const word = written.trim().toLowerCase();
  if (word === "none") return undefined;
  const fitting = choices.filter(
    (driver) => `${driver.name} ${driver.about}`.toLowerCase().includes(word) || driver.recognises?.(word),
  );
  const found = choices.find(({ name }) => name === word) ?? (fitting.length === 1 ? fitting[0] : undefined);
  if (found && word) return found;
  const names = (fitting.length > 1 ? fitting : choices).map(({ name }) => name);
  throw new InputError(`"${written}" does not name one ${what}. Choose ${names.join(", ")} or none.`);
}

/** Each role's flag is `DRIVER` or `DRIVER=ADDRESS`. */
export function equipmentFromFlags(flags: Record<string, string | undefined>, drivers: readonly Driver[]): Equipment {
  const roles = new Map<string, Owned>();
  for (const role of ROLES) {
    const [name, address] = (flags[role.role] ?? "none").split(/=(.*)/s);
    const driver = findDriver(role, driversFor(role, drivers), name);
    if (driver) roles.set(role.role, { driver, address: address || undefined });
  }
  return { roles, vnaPorts: flags.vnaPorts === "2" ? 2 : 4 };
}

/** Undefined once the input has ended. */
export type Ask = (question: string) => Promise<string | undefined>;

async function askUntilValid<T>(ask: Ask, question: string, read: (answer: string) => T): Promise<T> {
  for (let asked = question; ; ) {
    const answer = await ask(asked);
    if (answer === undefined)
      throw new InputError("The input ended, so nothing was written. See `noisewave init --help`.");
    try {
      return read(answer);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      asked = error.message;
    }
  }
}

function readPorts(answer: string): 2 | 4 {
  if (!["", "2", "4"].includes(answer)) throw new InputError("Answer 2 or 4.");
  return answer === "2" ? 2 : 4;
}

export async function equipmentFromAnswers(ask: Ask, drivers: readonly Driver[]): Promise<Equipment> {
  const equipment: Equipment = { roles: new Map(), vnaPorts: 4 };
  for (const role of ROLES) {
    const choices = driversFor(role, drivers);
    const menu = choices.map(({ about }, i) => `  ${i + 1}. ${about}`);
    const question = [`\nYour ${role.what}? Give its number, or press Enter for none.`, ...menu].join("\n");
    const driver = await askUntilValid(
      ask,
      question,
      (answer) => choices[Number(answer) - 1] ?? findDriver(role, choices, answer || "none"),
    );
    if (driver) equipment.roles.set(role.role, { driver });
    if (driver && role.role === "vna")
      equipment.vnaPorts = await askUntilValid(ask, "Has it 2 ports or 4? Press Enter for 4.", readPorts);
  }
  return equipment;
}
