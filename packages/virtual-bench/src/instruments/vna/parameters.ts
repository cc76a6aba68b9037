import { ScpiError } from "../../scpi/errors.js";
import type { VnaModel } from "./models.js";

/** What a trace shows. */
export interface Parameter {
  /** As it is read back. */
  text: string;
  kind: "s" | "a" | "b" | "meter";
  port: number;
  drive: number;
  detector: string;
}

/** `S21`, `B3D1RMS`, `A1` or `Pmtr1D1`. A wave is driven from its own port unless it says otherwise. */
export function parseParameter(written: string, model: VnaModel): Parameter {
  const parameter = parse(written, model);
  if (Math.max(parameter.port, parameter.drive) > (model.ports ?? 4)) throw new ScpiError(-224, written);
  return parameter;
}

function parse(written: string, model: VnaModel): Parameter {
  const text = written.toUpperCase();
  const ratio = /^S0?([1-4])0?([1-4])$/.exec(text);
  if (ratio) {
    const [port, drive] = [Number(ratio[1]), Number(ratio[2])];
    return { text: `S${port}${drive}`, kind: "s", port, drive, detector: "SAM" };
  }
  const meter = /^PMTR1D([1-4])$/.exec(text);
  if (meter) return { text: `Pmtr1D${meter[1]}`, kind: "meter", port: 1, drive: Number(meter[1]), detector: "SAM" };
  const [, letter, port, drive = port, detector = "SAM"] = /^([AB])([1-4])(?:D([1-4]))?([A-Z]+)?$/.exec(text) ?? [];
  if (!letter || !model.detectors.includes(detector)) throw new ScpiError(-224, written);
  const kind = letter === "A" ? "a" : "b";
  return { text: `${letter}${port}D${drive}${detector}`, kind, port: Number(port), drive: Number(drive), detector };
}
