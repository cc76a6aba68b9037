import type { PlantedFlaws } from "../../flaw-options.js";
import { type Complex, line } from "../../physics/complex.js";

/** Of the line that the last user left to be de-embedded. */
const FIXTURE_SECONDS = 200e-12;

/** A port's settings that a calibration's state does not show. */
export const presetOffsets = () => ({
  delaySeconds: 0,
  lossDb: 0,
  deembedding: false,
  /** The line that `deembedding` takes off. */
  fixture: { delaySeconds: 0, lossDb: 0 },
  referenceOhms: [50, 0],
  powerDb: 0,
  powerMode: "CPAD",
  slopeDbPerGhz: 0,
});

export type Offsets = ReturnType<typeof presetOffsets>;

/** Sets the ports of a channel as somebody else left them. */
export function leaveOver(ports: readonly { offsets: Offsets }[], left: PlantedFlaws["leftOver"] = {}): void {
  const [{ offsets: first }] = ports;
  first.delaySeconds = left.portExtension ?? 0;
  if (left.deembedding !== undefined) {
    first.deembedding = true;
    first.fixture = { delaySeconds: FIXTURE_SECONDS, lossDb: left.deembedding };
  }
  for (const { offsets } of ports) {
    offsets.powerDb = left.powerOffset ?? 0;
    offsets.slopeDbPerGhz = left.powerSlope ?? 0;
  }
}

/** Sij is multiplied by this for port i and for port j: the inverse of the lines that the VNA believes to be there. */
export function removedLine({ delaySeconds, lossDb, deembedding, fixture }: Offsets, hertz: number): Complex {
  if (!deembedding) return line(lossDb, -delaySeconds, hertz);
  return line(lossDb + fixture.lossDb, -delaySeconds - fixture.delaySeconds, hertz);
}
