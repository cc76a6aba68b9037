/** What is wired to a channel: a resistance up to `volts`, and a constant `amps` above. */
export interface Load {
  volts: number;
  amps: number;
}

/** One channel of a supply, as it is set. */
export interface Output {
  on: boolean;
  volts: number;
  limitAmps: number;
}

/** One channel of a supply, as it truly is. */
export interface Delivered {
  on: boolean;
  volts: number;
  amps: number;
  /** In its current limit. */
  limited: boolean;
}

export const AMPLIFIER_RAIL: Load = { volts: 5, amps: 0.042 };
export const NOISE_SOURCE: Load = { volts: 28, amps: 0.03 };

const LEAST_AMPLIFIER_VOLTS = 1.5;
const LEAST_NOISE_SOURCE_VOLTS = 26;

/** I = I₀·min(1, |V|/V₀). In the limit the voltage falls until the load draws no more: V = V₀·I/I₀. */
export function delivered({ on, volts, limitAmps }: Output, load: Load): Delivered {
  if (!on) return { on, volts: 0, amps: 0, limited: false };
  const sign = Math.sign(volts);
  const wanted = load.amps * Math.min(1, Math.abs(volts) / load.volts);
  if (wanted <= limitAmps) return { on, volts, amps: sign * wanted, limited: false };
  return { on, volts: (sign * load.volts * limitAmps) / load.amps, amps: sign * limitAmps, limited: true };
}

/** One rail in its limit starves the amplifier. */
export const powersAmplifier = (rails: readonly Delivered[]): boolean =>
  rails.some(({ volts }) => Math.abs(volts) >= LEAST_AMPLIFIER_VOLTS) && !rails.some(({ limited }) => limited);

export const firesNoiseSource = ({ volts }: Delivered): boolean => volts >= LEAST_NOISE_SOURCE_VOLTS;
