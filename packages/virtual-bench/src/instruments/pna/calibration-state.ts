import { z } from "zod";

const numbers = <Key extends string>(...keys: Key[]) =>
  Object.fromEntries(keys.map((key) => [key, z.number()])) as Record<Key, z.ZodNumber>;
const span = numbers("startHz", "stopHz", "points", "bandwidthHz", "powerDbm");

/** The settings of the channel that was calibrated. */
export const stimulus = z.object({ ...span, type: z.string(), fixedHz: z.number(), segments: z.array(z.object(span)) });
export const calSet = z.object({
  name: z.string(),
  ports: z.array(z.number()),
  frequencyHz: z.array(z.number()),
  stimulus,
});
export type CalSet = z.infer<typeof calSet>;

/** The choices outlast a preset. At power-on they are the last user's: a mechanical kit on every port. */
export class GuidedCalibration {
  /** Whether the active channel is calibrated, whichever the commands name. */
  activeChannelOnly = false;
  readonly ports = [1, 2, 3, 4].map(() => ({ connector: "APC 3.5 male", kit: "85052D" }));
  session: { channel: number; ports: number[]; measured?: CalSet } | undefined;
}
