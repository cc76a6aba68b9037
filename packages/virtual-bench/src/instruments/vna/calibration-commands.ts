import { messageOf } from "@noisewave/core";
import { z } from "zod";
import { type Call, type Command, setting } from "../../scpi/commands.js";
import { formatData } from "../../scpi/data-format.js";
import { ScpiError } from "../../scpi/errors.js";
import { flag, integer, keyword, quoted } from "../../scpi/values.js";
import { type Channel, calibration, spaced } from "./channel.js";
import { ofChannel } from "./holders.js";
import type { Vna } from "./vna.js";

const CAL_UNIT = "ZV-Z52::900004";
const AUTO = "[SENSe#]:CORRection:COLLect:AUTO";
const UNIT = "SYSTem:COMMunicate:RDEVice:AKAL";
const TYPES = keyword("FNPort");

function extent(channel: Channel) {
  const frequencyHz = channel.stimulus().map(({ hertz }) => hertz);
  const [startHz, stopHz] = [Math.min, Math.max].map((pick) => frequencyHz.reduce((a, b) => pick(a, b)));
  return { startHz, stopHz, points: frequencyHz.length, frequencyHz };
}

/** `stride` is 2 where the parameters pair each VNA port with a port of the cal unit. */
function calibrate(vna: Vna, number: number, [kit, ...rest]: readonly string[], stride: 1 | 2): void {
  const channel = vna.channel(number);
  if (quoted.parse(kit) !== "") throw new ScpiError(-256, kit);
  const numbers = rest.map((port) => integer(1, 4).parse(port));
  if (numbers.length === 0 || numbers.length % stride !== 0) throw new ScpiError(-109);
  const ports = numbers.filter((_, index) => index % stride === 0);
  for (const [index, port] of ports.entries()) {
    const wanted = stride === 2 ? `calUnit.${numbers[2 * index + 1]}` : "calUnit.";
    if (!vna.lab.world.partner(`vna.${port}`)?.startsWith(wanted)) {
      throw new ScpiError(-200, `the cal unit is not connected to port ${port}`);
    }
  }
  if (!vna.rfOn) throw new ScpiError(-200, "the cal unit cannot be detected with the RF off");
  Object.assign(channel, { calibration: { ports, ...extent(channel) }, calibrationName: "", correction: true });
  // Three standards a port, and a through in both directions for each further port.
  const sweeps = 3 * ports.length + 2 * (ports.length - 1);
  vna.begin(vna.lab.clock.spend((sweeps * channel.seconds()) / Math.max(1, channel.drives().length)));
}

function groupKey(vna: Vna, written: string | undefined): string {
  const name = quoted.parse(written);
  if (!/^[^\\/:*?"<>|]{1,200}\.cal$/i.test(name)) throw new ScpiError(-224, `${name} is not a name of a cal group`);
  return `cal group ${vna.serial} ${name.toLowerCase()}`;
}

function storedGroup(vna: Vna, written: string | undefined) {
  const stored = vna.lab.memory.read(groupKey(vna, written), calibration);
  if (!stored) throw new ScpiError(-256, written);
  return stored;
}

const poolKey = (vna: Vna) => `cal groups ${vna.serial}`;
export const calGroupsOf = (vna: Vna): string[] => vna.lab.memory.read(poolKey(vna), z.array(z.string())) ?? [];
const otherGroups = (vna: Vna, written: string | undefined) =>
  calGroupsOf(vna).filter((name) => name.toLowerCase() !== quoted.parse(written).toLowerCase());

/** One complex number a point of the calibration. Only the source match is simulated. */
function errorTerm(vna: Vna, { suffixes, parameters: [term, written, other] }: Call) {
  const { calibration } = ofChannel(vna, suffixes);
  const port = integer(1, 4).parse(written);
  integer(0, 4).parse(other);
  if (quoted.parse(term).toUpperCase() !== "SRCMATCH") throw new ScpiError(-224, `the term ${term} is not simulated`);
  if (!calibration?.ports.includes(port)) throw new ScpiError(-221, `port ${port} has no calibration`);
  const { startHz, stopHz, points, frequencyHz = spaced(startHz, stopHz, points) } = calibration;
  const values = frequencyHz.flatMap((hertz) => vna.lab.world.flaws.knownSourceMatch(port, hertz));
  return formatData(Float64Array.from(values), vna.format);
}

const numbered = (vna: Vna, written: string | undefined) => vna.channel(integer(1, 1000).parse(written));

function correctionState(channel: Channel): string {
  if (!channel.calibration) return "";
  if (!channel.correction) return "CAL OFF";
  const now = extent(channel);
  if (!channel.corrects([], now.startHz) || !channel.corrects([], now.stopHz)) return "CA?";
  const { startHz, stopHz, points } = channel.calibration;
  return now.startHz === startHz && now.stopHz === stopHz && now.points === points ? "CAL" : "CAI";
}

export const CALIBRATION_COMMANDS: Command<Vna>[] = [
  setting("[SENSe#]:CORRection[:STATe]", ofChannel, "correction", flag, (channel) => {
    if (!channel.correction || channel.calibration) return;
    channel.correction = false;
    throw new ScpiError(-221, "the channel has no calibration");
  }),
  setting("[SENSe#]:CORRection:EWAVe[:STATe]", ofChannel, "waveCorrection", flag),
  {
    header: "[SENSe#]:CORRection:SSTate",
    query: (vna, { suffixes }) => quoted.print(correctionState(ofChannel(vna, suffixes))),
  },
  { header: "[SENSe#]:CORRection:CDATa", queryTakes: 3, query: errorTerm },
  { header: `${UNIT}:ADDRess:ALL`, query: () => quoted.print(CAL_UNIT) },
  {
    header: `${UNIT}:ADDRess`,
    takes: 1,
    write(_, { parameters }) {
      if (quoted.parse(parameters[0]) !== CAL_UNIT) throw new ScpiError(-241, `no cal unit is called ${parameters[0]}`);
    },
    query: () => quoted.print(CAL_UNIT),
  },
  ...([1, 2] as const).flatMap((stride): Command<Vna>[] => {
    const header = stride === 1 ? AUTO : `${AUTO}:PORTs`;
    return [
      {
        header,
        takes: 1 + 4 * stride,
        write: (vna, call) => calibrate(vna, call.suffixes[0], call.parameters, stride),
      },
      {
        header: `${header}:TYPE`,
        takes: 2 + 4 * stride,
        write(vna, { suffixes, parameters: [type, ...rest] }) {
          TYPES.parse(type);
          calibrate(vna, suffixes[0], rest, stride);
        },
      },
    ];
  }),
  {
    header: "MMEMory:STORe:CORRection",
    takes: 2,
    write(vna, { parameters: [number, name] }) {
      const [channel, key] = [numbered(vna, number), groupKey(vna, name)];
      if (!channel.calibration) throw new ScpiError(-200, "the channel has no calibration");
      try {
        vna.lab.memory.write(key, channel.calibration);
        vna.lab.memory.write(poolKey(vna), [...otherGroups(vna, name), quoted.parse(name)]);
      } catch (error) {
        throw new ScpiError(-250, messageOf(error));
      }
    },
  },
  {
    header: "MMEMory:LOAD:CORRection",
    takes: 2,
    queryTakes: 1,
    write: (vna, { parameters: [number, name] }) =>
      Object.assign(numbered(vna, number), {
        calibration: storedGroup(vna, name),
        calibrationName: quoted.parse(name),
        correction: true,
      }),
    query: (vna, { parameters }) => quoted.print(numbered(vna, parameters[0]).calibrationName),
  },
  {
    header: "MMEMory:LOAD:CORRection:RESolve",
    takes: 2,
    write: (vna, { parameters }) => Object.assign(numbered(vna, parameters[0]), { calibrationName: "" }),
  },
  {
    header: "MMEMory:DELete:CORRection",
    takes: 1,
    write(vna, { parameters: [name] }) {
      storedGroup(vna, name);
      vna.lab.memory.delete(groupKey(vna, name));
      vna.lab.memory.write(poolKey(vna), otherGroups(vna, name));
    },
  },
];
