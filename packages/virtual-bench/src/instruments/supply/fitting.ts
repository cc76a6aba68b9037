import type { Options } from "../../options.js";
import { ENR_TABLE } from "../../physics/noise-source.js";
import type { Fitting } from "../fitting.js";
import type { Lab } from "../lab.js";
import { DP800 } from "./dp800.js";
import { E36300 } from "./e36300.js";
import { HMP } from "./hmp.js";
import { KEITHLEY_2400 } from "./keithley-2400.js";
import { KEITHLEY_2450 } from "./keithley-2450.js";
import { NOISE_SOURCE } from "./loads.js";
import { Supply, type SupplyModel } from "./supply.js";

const MODELS = {
  e36300: E36300,
  hmp: HMP,
  dp800: DP800,
  "keithley-2400": KEITHLEY_2400,
  "keithley-2450": KEITHLEY_2450,
};

/** The last channel that reaches 28 V. Channel 1 is always the amplifier's. */
function spareChannel(model: SupplyModel): number | undefined {
  const index = model.channels.map(({ maxVolts }) => maxVolts >= NOISE_SOURCE.volts).lastIndexOf(true);
  return index > 0 ? index + 1 : undefined;
}

/** Only the FSV and the X-series have a 28 V output. */
export const noiseSourceOnSupply = ({ noiseSource, analyzer }: Options): boolean =>
  noiseSource === "supply" || analyzer === "siglent" || analyzer === "rigol";

/** Where the noise source gets its 28 V: from the amplifier's supply if that can give it, and else from a second one. */
function noiseSourceFeed(options: Options): { supply: "supply" | "noiseSupply"; channel: number } | undefined {
  if (!noiseSourceOnSupply(options)) return undefined;
  const channel = options.supply === "none" ? undefined : spareChannel(MODELS[options.supply]);
  return channel ? { supply: "supply", channel } : { supply: "noiseSupply", channel: 1 };
}

export function supplyFitting(lab: Lab, options: Options): Fitting | undefined {
  if (options.supply === "none") return undefined;
  const model = MODELS[options.supply];
  const feed = noiseSourceFeed(options);
  const noiseSourceChannel = feed?.supply === "supply" ? feed.channel : undefined;
  const device = new Supply(lab, model, "900006", { amplifier: true, noiseSourceChannel });
  return { device, binding: { driver: model.driver }, state: () => ({ supply: device.state }) };
}

export function noiseSupplyFitting(lab: Lab, options: Options): Fitting | undefined {
  const feed = noiseSourceFeed(options);
  if (feed?.supply !== "noiseSupply") return undefined;
  const device = new Supply(lab, DP800, "900007", { amplifier: false, noiseSourceChannel: feed.channel });
  return { device, binding: { driver: DP800.driver } };
}

export function noiseSourceFitting(_: Lab, options: Options): Fitting | undefined {
  const feed = noiseSourceFeed(options);
  return feed && { binding: { driver: "supply-noise-source", ...feed, enr: ENR_TABLE } };
}
