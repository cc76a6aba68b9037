import { FIRMWARE_MARK } from "../firmware-mark.js";
import type { Command } from "./commands.js";
import type { ScpiDevice } from "./device.js";
import { integer } from "./values.js";

const NO_ERROR = '0,"No error"';

const mask = (header: string, key: "eventMask" | "requestMask"): Command<ScpiDevice> => ({
  header,
  takes: 1,
  write: ({ status }, { parameters }) => Object.assign(status, { [key]: integer(0, 255).parse(parameters[0]) }),
  query: ({ status }) => String(status[key]),
});

/** Reading them clears them. */
const events = (header: string, key: "events" | "overloadEvents"): Command<ScpiDevice> => ({
  header,
  query({ status }) {
    const bits = status[key];
    status[key] = 0;
    return String(bits);
  },
});

export const overloadRegister = (header: string): Command<ScpiDevice>[] => [
  { header: `${header}:CONDition`, query: ({ status }) => String(status.overload) },
  events(`${header}[:EVENt]`, "overloadEvents"),
];

export const COMMON_COMMANDS: Command<ScpiDevice>[] = [
  {
    header: "SYSTem:ERRor[:NEXT]",
    query: ({ errors }) => errors.shift()?.entry ?? NO_ERROR,
  },
  {
    header: "SYSTem:ERRor:ALL",
    query: ({ errors }) =>
      errors.splice(0).reduce((all, { entry }) => (all ? `${all},${entry}` : entry), "") || NO_ERROR,
  },
  { header: "SYSTem:ERRor:COUNt", query: ({ errors }) => String(errors.length) },
  { header: "SYSTem:VERSion", query: () => "1999.0" },
  { header: "SYSTem:PRESet", write: (device) => device.reset() },
  { header: "*IDN", query: (device) => device.identity + FIRMWARE_MARK },
  { header: "*OPT", query: (device) => device.options.join(",") || "0" },
  { header: "*RST", write: (device) => device.reset() },
  { header: "*TST", query: () => "0" },
  { header: "*WAI", write: (device) => device.busy },
  { header: "*STB", query: (device) => String(device.statusByte) },
  mask("*ESE", "eventMask"),
  mask("*SRE", "requestMask"),
  {
    header: "*CLS",
    write({ errors, status }) {
      errors.length = 0;
      status.events = status.overloadEvents = 0;
    },
  },
  events("*ESR", "events"),
  {
    header: "*OPC",
    query: ({ busy }) => busy?.then(() => "1") ?? "1",
    write({ busy, status }) {
      const complete = () => {
        status.events |= 1;
      };
      if (busy) void busy.then(complete);
      else complete();
    },
  },
];
