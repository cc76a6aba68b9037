import {
  type Accuracy,
  type Capabilities,
  type CapabilityName,
  type CommandCheck,
  DEFAULT_ACCURACY,
  type Driver,
  type DriverContext,
  duration,
  type Instrument,
  InstrumentError,
  type JsonObject,
} from "@noisewave/core";
import { z } from "zod";
import { visaAddress } from "./address.js";
import { type SharedSession, share } from "./peer.js";
import { ScpiSession } from "./session.js";

const accuracyKeys = ["radiometer", ...Object.keys(DEFAULT_ACCURACY)];

/** The bench file keys that every SCPI driver has. */
export const commonOptions = {
  address: visaAddress,
  timeout: duration.prefault("10 s"),
  accuracy: z
    .strictObject(Object.fromEntries(accuracyKeys.map((key) => [key, z.number().nonnegative().optional()])))
    .optional() as z.ZodOptional<z.ZodType<Partial<Accuracy>>>,
};

export type ScpiOptions<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>> &
  z.output<z.ZodObject<typeof commonOptions>>;

/** The part of an instrument that its driver writes: the capabilities, and whatever else differs from the default. */
export interface ScpiInstrument extends Partial<Capabilities> {
  /** See `Snapshot.settings`. */
  settings?: JsonObject;
  /** Default: nothing to do, as for an instrument without a source. */
  safeState?(): Promise<void>;
  /** Default: sends the `probe` of each unconfirmed command. */
  diagnose?(): Promise<CommandCheck[]>;
  /** What a peer learns besides the session. */
  shares?: Omit<SharedSession, "session">;
}

export interface ScpiDriverDefinition<Shape extends z.ZodRawShape> {
  name: string;
  about: string;
  capabilities: readonly CapabilityName[];
  /** The models in `*IDN?` that it drives. Any other is refused before a setting is sent. */
  models?: RegExp;
  /** The models for which `noisewave doctor` suggests it. Default: `models`. */
  usualModels?: RegExp;
  /** Bench file keys besides `address`, `timeout` and `accuracy`. */
  options?: Shape;
  /** The instrument's standard uncertainties, which the bench file's `accuracy` overrides. */
  accuracy?: Partial<Accuracy>;
  /** `probe` is a form of the command that is safe to send at any time. Without one it is not tried. */
  unconfirmed?: readonly { command: string; about: string; probe?: string }[];
  /** Must not reset, move or switch on anything. */
  connect(
    session: ScpiSession,
    options: ScpiOptions<Shape>,
    context: DriverContext,
  ): ScpiInstrument | Promise<ScpiInstrument>;
}

/** A driver with the address, time-out, snapshot, closing and diagnosis that all SCPI instruments have in common. */
export function defineScpiDriver<Shape extends z.ZodRawShape = Record<never, never>>(
  definition: ScpiDriverDefinition<Shape>,
): Driver<ScpiOptions<Shape>> {
  const { name, about, capabilities, models, usualModels = models, unconfirmed = [] } = definition;

  async function probeAll(session: ScpiSession): Promise<CommandCheck[]> {
    const checks: CommandCheck[] = [];
    for (const { command, probe } of unconfirmed)
      checks.push(probe ? { ...(await session.check(probe)), command } : { command, status: "not-tried" });
    return checks;
  }

  async function assemble(session: ScpiSession, options: ScpiOptions<Shape>, context: DriverContext) {
    const { identity } = session;
    if (models && identity.model.search(models) < 0) {
      const message = `${name} cannot drive the ${identity.vendor} ${identity.model} at ${options.address}`;
      throw new InstrumentError(`${message}: check the address and the driver`, { command: "*IDN?", retry: false });
    }
    const { settings = {}, shares, ...own } = await definition.connect(session, options, context);
    const instrument: Instrument = {
      snapshot: async () => ({ ...identity, settings, accuracy: { ...definition.accuracy, ...options.accuracy } }),
      safeState: async () => {},
      diagnose: () => probeAll(session),
      close: () => session.close(),
      ...own,
    };
    return share(instrument, { session, ...shares });
  }

  return {
    name,
    about,
    capabilities,
    recognises: (model) => usualModels !== undefined && model.search(usualModels) >= 0,
    unconfirmed: unconfirmed.map(({ command, about }) => ({ command, about })),
    options: z.strictObject({ ...commonOptions, ...definition.options }) as z.ZodType as z.ZodType<ScpiOptions<Shape>>,
    async connect(options, context) {
      const session = await ScpiSession.open(options, context);
      try {
        return await assemble(session, options, context);
      } catch (error) {
        await session.close();
        throw error;
      }
    },
  };
}
