import { type Command, setting } from "../../scpi/commands.js";
import { ScpiError } from "../../scpi/errors.js";
import { flag, integer, keyword, quoted } from "../../scpi/values.js";
import { ofPort } from "./holders.js";
import type { Vna } from "./vna.js";

const METER = "SYSTem:COMMunicate:RDEVice:PMETer#";
const SOURCE_CAL = "SOURce#:POWer#:CORRection";
const SECONDS_A_POINT = 0.1;
const PORT = integer(1, 4);

function meter(vna: Vna, [number]: readonly number[]) {
  if (number !== 1) throw new ScpiError(-114, `power meter ${number}`);
  return vna.meter();
}

/** A correction cannot be switched on before it has been measured. */
const correction = (header: string, kind: "source" | "receiver") =>
  setting(header, ofPort, `${kind}Correction`, flag, (port) => {
    if (!port[`${kind}Correction`] || port[`${kind}Calibrated`]) return;
    port[`${kind}Correction`] = false;
    throw new ScpiError(-221, `there is no ${kind} power calibration`);
  });

/** The power meter on the VNA's USB port, and the instrument's own power calibration. */
export const POWER_COMMANDS: Command<Vna>[] = [
  correction(`${SOURCE_CAL}[:STATe]`, "source"),
  correction("[SENSe#]:CORRection:POWer#[:STATe]", "receiver"),
  { header: `${METER}:COUNt`, query: (vna) => (vna.sensor ? "1" : "0") },
  { header: `${METER}:CATalog`, query: (vna) => quoted.print(vna.sensor ? vna.meterDefinition[0] : "") },
  { header: `${METER}:AZERo`, write: (vna, { suffixes }) => vna.begin(meter(vna, suffixes).zero()) },
  {
    header: `${METER}:DEFine`,
    takes: 4,
    write(vna, { suffixes, parameters }) {
      meter(vna, suffixes);
      vna.meterDefinition = vna.meterDefinition.map((_, index) => quoted.parse(parameters[index]));
    },
    query(vna, { suffixes }) {
      meter(vna, suffixes);
      return vna.meterDefinition.map(quoted.print).join(",");
    },
  },
  {
    header: `${SOURCE_CAL}:PMETer:ID`,
    takes: 1,
    write: (vna, { parameters }) => meter(vna, [integer(1, 99).parse(parameters[0])]),
    query: () => "1",
  },
  {
    header: `${SOURCE_CAL}:ACQuire`,
    takes: 2,
    write(vna, { suffixes, parameters: [kind, written] }) {
      keyword("PORT").parse(kind);
      const [channel, port] = [vna.channel(suffixes[0]), PORT.parse(written)];
      if (!vna.meter().zeroed) throw new ScpiError(-231, "zero the power meter first");
      if (!vna.rfOn || vna.lab.world.partner(`vna.${port}`) !== "sensor.1") {
        throw new ScpiError(-200, `the power meter reads nothing from port ${port}`);
      }
      Object.assign(channel.port(port), { sourceCalibrated: true, sourceCorrection: true });
      vna.begin(vna.lab.clock.spend(SECONDS_A_POINT * channel.stimulus().length));
    },
  },
  {
    header: "[SENSe#]:CORRection:POWer#:ACQuire",
    takes: 4,
    write(vna, { suffixes, parameters: [wave, receiving, kind, driving] }) {
      keyword("BWAVe").parse(wave);
      keyword("PORT").parse(kind);
      const [channel, port, source] = [vna.channel(suffixes[0]), PORT.parse(receiving), PORT.parse(driving)];
      if (!channel.port(source).sourceCorrection)
        throw new ScpiError(-221, `calibrate the source of port ${source} first`);
      const end = vna.lab.world.partner(`vna.${source}`);
      if (!vna.rfOn || (end !== `vna.${port}` && end !== `receiver${port}.1`)) {
        throw new ScpiError(-200, `receiver ${port} reads nothing from port ${source}`);
      }
      Object.assign(channel.port(port), { receiverCalibrated: true, receiverCorrection: true });
      vna.begin(vna.lab.clock.spend(channel.seconds()));
    },
  },
];
