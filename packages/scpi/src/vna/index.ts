// What the drivers of network analyzers share. A driver gives an `Analyzer` and its maker's `WaveChannel`.
export * from "./analyzer.js";
export * from "./diagnosis.js";
export * from "./samples.js";
export * from "./sweep.js";
export * from "./tone.js";
export * from "./waves.js";
