export { enrTable, noiseSourceOptions } from "./noise-source.js";
export { type AnalyzerOptions, analyzerOptions, analyzerSettings, referenceLevel } from "./options.js";
export { type ZeroSpanAnalyzer, zeroSpanMeter } from "./zero-span.js";
