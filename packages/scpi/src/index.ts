export type { SessionContext } from "./connection.js";
export {
  commonOptions,
  defineScpiDriver,
  type ScpiDriverDefinition,
  type ScpiInstrument,
  type ScpiOptions,
} from "./driver.js";
export { type SharedSession, sharedSession } from "./peer.js";
export { refusal } from "./refusal.js";
export type { Identity } from "./replies.js";
export { ScpiSession } from "./session.js";
export type { SetOptions, Setting } from "./setting.js";
export { telnetAddress, telnetKey } from "./telnet/address.js";
export { TelnetLine } from "./telnet/line.js";
export { quote } from "./text.js";
