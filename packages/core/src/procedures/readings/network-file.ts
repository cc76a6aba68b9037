import { InputError, type Network, type NetworkOptions, pick, range, readNetwork } from "@noisewave/rf";
import type { z } from "zod";
import type { NetworkReading } from "../../kernel/contracts/reading.js";
import type { ImportContext, PortMap } from "../../kernel/contracts/reading-spec.js";
import { matrixOptions, portMap, tableOptions } from "../../kernel/readings/sources.js";

export const networkFileOptions = {
  ports: portMap.optional(),
  ...matrixOptions,
  ...tableOptions,
};

export type NetworkFile = { file: string; encoding?: string } & z.output<z.ZodObject<typeof networkFileOptions>>;

/** How many ports each group has, in noisewave's order, as in `{ input: 2, output: 2 }`. */
export type PortGroups = Readonly<Record<string, number>>;

export const portCount = (groups: PortGroups): number => Object.values(groups).reduce((sum, count) => sum + count, 0);

function example(groups: PortGroups): string {
  let next = 1;
  const entries = Object.entries(groups).map(
    ([name, count]) =>
      `${name}: [${range(0, count)
        .map(() => next++)
        .join(", ")}]`,
  );
  return `ports: { ${entries.join(", ")} }`;
}

function portOrder(file: string, available: number, groups: PortGroups, map: PortMap | undefined): number[] {
  const wanted = portCount(groups);
  if (!map) {
    if (available === wanted) return range(1, wanted + 1);
    const remedy =
      available > wanted ? `Name the ports to use, as in \`${example(groups)}\`.` : `Give a .s${wanted}p file.`;
    throw new InputError(
      `${file} has ${available} port${available === 1 ? "" : "s"}, but this reading needs ${wanted}. ${remedy}`,
    );
  }
  const named = Array.isArray(map) ? undefined : (map as Record<string, number | number[]>);
  const order: number[] = named ? Object.keys(groups).flatMap((name) => named[name] ?? []) : [...(map as number[])];
  const fits =
    !named ||
    (Object.keys(named).every((name) => name in groups) &&
      Object.entries(groups).every(([name, count]) => [named[name] ?? []].flat().length === count));
  if (!fits || order.length !== wanted)
    throw new InputError(`The ports of ${file} must be given as in \`${example(groups)}\`.`);
  if (new Set(order).size < wanted) throw new InputError(`The ports of ${file} name a port twice: give each once.`);
  const absent = order.find((port) => port > available);
  if (absent)
    throw new InputError(
      `${file} has ${available} ports, so \`ports\` cannot name port ${absent}. This reading needs ${wanted}.`,
    );
  return order;
}

/** A network with all the ports of its file. */
export async function readNetworkFile(
  { file, encoding, reference, modes, rn, columns, frequencyUnit, decimal }: NetworkFile,
  context: ImportContext,
  use: Pick<NetworkOptions, "passive" | "usedPorts"> = {},
): Promise<Network> {
  const own = Object.entries({ encoding, reference, modes, rn, columns, frequencyUnit, decimal }).filter(
    ([, value]) => value !== undefined,
  );
  const options = { name: file, ...context.fileOptions?.network, ...Object.fromEntries(own), ...use };
  const { network, warnings } = readNetwork(await context.readFile(file, "table"), options);
  for (const warning of warnings) context.warn(warning);
  return network;
}

/** Ports that the map leaves out count as ended in matched loads. A passive part's table may leave entries out. */
export async function loadNetwork(
  source: NetworkFile,
  groups: PortGroups,
  context: ImportContext,
  { passive = true } = {},
): Promise<NetworkReading> {
  const usedPorts = source.ports && Object.values(source.ports).flat();
  const network = await readNetworkFile(source, context, { passive, usedPorts });
  const filePorts = portOrder(source.file, network.s.rows, groups, source.ports);
  const asWritten = filePorts.length === network.s.rows && filePorts.every((port, i) => port === i + 1);
  return {
    kind: "network",
    frequencyHz: network.frequencyHz,
    s: asWritten
      ? network.s
      : pick(
          network.s,
          filePorts.map((port) => port - 1),
        ),
    noise: asWritten ? network.noise : undefined,
    filePorts,
  };
}
