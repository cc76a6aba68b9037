import { fromDb, fromDbm } from "@noisewave/rf";
import { sourceGain } from "../../physics/front-ends.js";
import type { Tone, World } from "../../physics/world.js";
import { type Channel, PORTS, type Stretch } from "./channel.js";
import { hasOption } from "./models.js";

const ATTENUATOR = { stepDb: 10, mostDb: 70 };

const clamp = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));

/** `AUTO` attenuates as little as reaches the level, and `LNO` as much. */
export function sourceAttenuationDb(channel: Channel, port: number, wantedDbm: number): number {
  const { generatorDbm } = channel.model;
  const { sourceAttenuation: mode, sourceAttenuationDb: fixedDb } = channel.port(port);
  if (!generatorDbm || !hasOption(channel.model, `B2${port}`)) return 0;
  if (mode === "MAN") return fixedDb;
  const { stepDb, mostDb } = ATTENUATOR;
  const steps =
    mode === "LNO"
      ? Math.floor((generatorDbm.most - wantedDbm) / stepDb)
      : Math.ceil((generatorDbm.least - wantedDbm) / stepDb);
  return clamp(steps * stepDb, 0, mostDb);
}

/** A level that the generator cannot reach reads back all the same, and the port gives the nearest that it can. */
function toneOf(channel: Channel, port: number, { hertz, powerDbm }: Stretch, world: World): Tone {
  const { offsets, sourceCorrection } = channel.port(port);
  const wantedDbm =
    (offsets.powerMode === "ONLY" ? 0 : powerDbm) + offsets.powerDb + (offsets.slopeDbPerGhz * hertz) / 1e9;
  const attenuationDb = sourceAttenuationDb(channel, port, wantedDbm);
  const { least = -Infinity, most = Infinity } = channel.model.generatorDbm ?? {};
  const dbm = clamp(wantedDbm, least - attenuationDb, most - attenuationDb);
  const gain = sourceCorrection ? 1 / world.errors.sensorGain : sourceGain(port, hertz) ** 2;
  const noiseW = (world.flaws.planted.sourceNoise ?? 0) * fromDb(-attenuationDb);
  return { port, hertz, watts: fromDbm(dbm) * gain, noiseW };
}

/** The waves that leave the test ports while `drive` drives. */
export const tonesOf = (channel: Channel, drive: number, stretch: Stretch, world: World): Tone[] =>
  PORTS.slice(0, channel.ports.length)
    .filter((port) => channel.port(port).enabled && (port === drive || channel.port(port).permanent))
    .map((port) => toneOf(channel, port, stretch, world));
