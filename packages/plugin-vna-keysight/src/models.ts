/** PNA-L, PNA and PNA-X; ENA; Streamline and its PXI twins. */
export const MODELS = /^(N52[234]\d|E508[01]|P50\d\d|P93[78]\d|M98\d\d)/i;

/** Which models have a command, from the "Applicable Models" of Keysight's help. */
const FEATURES = {
  /** Narrows the IF filter at low frequencies, by up to 200 times, while the setting reads back unchanged. */
  bandwidthCut: /^(N522|N523[45]|N524|E5080|M983)/i,
  /** The IF filter's shape, and the IF itself. */
  ifControl: /^N52[24]/i,
  stepAttenuators: /^N52/i,
  /** A receiver gain that follows the level unless it is fixed. */
  receiverGain: /^(M98|P50|P93\d\dB|E5080B|E5081)/i,
  sourceCorrection: /^(?!P937\dA)/i,
};

export type Features = Record<keyof typeof FEATURES, boolean>;

export const featuresOf = (model: string): Features =>
  Object.fromEntries(Object.entries(FEATURES).map(([name, models]) => [name, models.test(model)])) as Features;
