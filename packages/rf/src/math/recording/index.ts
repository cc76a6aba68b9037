// `@noisewave/rf/internal/recording`: what core's Monte Carlo needs. It is no part of the public API.
export { Player } from "./player.js";
export { NotRecordable, Recording } from "./recording.js";
export type { Tape } from "./tape.js";
