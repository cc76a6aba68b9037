// Settings that change a result after error correction, or a level behind its read-back.
import { type Command, setting } from "../../scpi/commands.js";
import { ScpiError } from "../../scpi/errors.js";
import { DECIBELS, flag, keyword, numeric, SECONDS } from "../../scpi/values.js";
import { ofChannel, ofPort } from "./holders.js";
import type { Vna } from "./vna.js";

const NETWORKS = "CALCulate#:TRANsform:VNETworks";
const LEVEL = "SOURce#:POWer#[:LEVel][:IMMediate]";
const OFFSET = numeric(-300, 300, DECIBELS);
const OHMS = numeric(-1e7, 1e7, { OHM: 1 });

const ofOffsets = (vna: Vna, suffixes: readonly number[]) => ofPort(vna, suffixes).offsets;

/** The switch of a network that is an ideal through until a file is loaded, which is not simulated. */
function idleNetwork(header: string): Command<Vna> {
  const nameOf = (suffixes: readonly number[]) => `${header} ${suffixes.slice(1)}`;
  return {
    header: `${NETWORKS}:${header}[:STATe]`,
    takes: 1,
    write: (vna, { suffixes, parameters }) =>
      ofChannel(vna, suffixes).idleNetworks.set(nameOf(suffixes), flag.parse(parameters[0])),
    query: (vna, { suffixes }) => flag.print(ofChannel(vna, suffixes).idleNetworks.get(nameOf(suffixes)) ?? false),
  };
}

export const OFFSET_COMMANDS: Command<Vna>[] = [
  setting("[SENSe#]:CORRection:EDELay#[:TIME]", ofOffsets, "delaySeconds", numeric(-1, 1, { ...SECONDS, PS: 1e-12 })),
  setting("[SENSe#]:CORRection:LOSS#", ofOffsets, "lossDb", numeric(-200, 200, DECIBELS)),
  {
    // `OFF` resets the offsets of all ports, `ON` does nothing, and the query tells whether the port has any.
    header: "[SENSe#]:CORRection:OFFSet#[:STATe]",
    takes: 1,
    write(vna, { suffixes, parameters }) {
      ofPort(vna, suffixes);
      if (flag.parse(parameters[0])) return;
      for (const { offsets } of ofChannel(vna, suffixes).ports) Object.assign(offsets, { delaySeconds: 0, lossDb: 0 });
    },
    query(vna, { suffixes }) {
      const { delaySeconds, lossDb } = ofOffsets(vna, suffixes);
      return flag.print(delaySeconds !== 0 || lossDb !== 0);
    },
  },
  setting(`${NETWORKS}:SENDed:DEEMbedding#[:STATe]`, ofOffsets, "deembedding", flag),
  ...["SENDed:EMBedding#", "GLOop:DEEMbedding", "GLOop:EMBedding"].map(idleNetwork),
  ...["PPAir", "BALanced"].flatMap((kind) => [`${kind}:DEEMbedding#`, `${kind}:EMBedding#`]).map(idleNetwork),
  {
    header: "[SENSe#]:PORT#:ZREFerence",
    takes: 2,
    write(vna, { suffixes, parameters: [real, imaginary = "0"] }) {
      const ohms = [OHMS.parse(real), OHMS.parse(imaginary)];
      if (ohms[0] <= 0) throw new ScpiError(-222, "the real part must be positive");
      ofOffsets(vna, suffixes).referenceOhms = ohms;
    },
    query: (vna, { suffixes }) => ofOffsets(vna, suffixes).referenceOhms.join(","),
  },
  {
    header: `${LEVEL}:OFFSet`,
    takes: 2,
    write: (vna, { suffixes, parameters: [db, mode] }) =>
      Object.assign(ofOffsets(vna, suffixes), {
        powerDb: OFFSET.parse(db),
        powerMode: keyword("ONLY", "CPADd").parse(mode),
      }),
    query(vna, { suffixes }) {
      const { powerDb, powerMode } = ofOffsets(vna, suffixes);
      return `${powerDb},${powerMode}`;
    },
  },
  setting(`${LEVEL}:SLOPe`, ofOffsets, "slopeDbPerGhz", numeric(-40, 40)),
  setting("[SENSe#]:CORRection:FACTory[:STATe]", ofChannel, "factoryCorrection", flag),
  setting("[SENSe#]:FREQuency:CONVersion", ofChannel, "conversion", keyword("FUNDamental")),
];
