import type { RunRecord } from "../contracts/store.js";

const SIMULATED = "SIMULATED by noisewave: no hardware was measured";

/** In plain ASCII and on one line, which every reader of comments takes. */
const quoted = (text: string): string =>
  JSON.stringify(text).replace(/[^ -~]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** The comment at the top of an exported file, each line after `mark`. */
export function stampOf({ id, method, tags, simulated }: RunRecord, mark: "!" | "#"): string {
  const lines = [
    `noisewave run ${id}, method ${method}`,
    `Serial: ${tags.serial === undefined ? "not given" : quoted(tags.serial)}${tags.lot === undefined ? "" : `, lot ${quoted(tags.lot)}`}`,
    simulated ? SIMULATED : "Not simulated by noisewave",
  ];
  return lines.map((line) => `${mark} ${line}\n`).join("");
}

/** Whether a file carries a simulated run's stamp, so that a result from it says so too. */
export const isStampedSimulated = (bytes: Uint8Array): boolean =>
  new TextDecoder("latin1").decode(bytes.subarray(0, 1024)).includes(SIMULATED);
