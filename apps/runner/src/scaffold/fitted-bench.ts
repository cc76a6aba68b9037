// The bench files of a lab that has said what it owns.
import { type Driver, InputError } from "@noisewave/core";
import { stringify } from "yaml";
import { z } from "zod";
import type { Equipment, Owned } from "./equipment.js";

const HEAD = "# yaml-language-server: $schema=schemas/bench.json\n#\n";

const ENR = "# enr: noise-source.enr # the noise source's table, unless each recipe gives it";

/** What a lab must think about, by the driver's option. */
const HINTS: Record<string, string> = {
  enr: ENR,
  table: "# table: CUSTOM_0 # the meter's table of calibration factors, for an 8480 sensor",
  probe: "probe: pt100 # or pt100-two-wire, or thermistor",
};

const VNA_HINT = [
  "# `noisewave verify` measures your receivers' noise bandwidth, and prints this line. Until then results warn.",
  "# noiseBandwidth: { ratio: 0.9, sidebands: 2 }",
];

const ADAPTER_HINT = `# The adapter between the VNA's cable and a noise receiver's: a delay and a loss, a .s2p file, or none.
# data:
#   receiverAdapter: { delay: 60 ps, loss: 0.05 dB }
`;

/** The virtual bench's keys for the twin of each driver. */
const TWINS: Record<string, object> = {
  "keysight-vna": { vna: "pna" },
  "rs-nrp-via-vna": { sensor: "vna" },
  "keysight-power-meter": { sensor: "epm" },
  "keysight-x-series": { analyzer: "x-series" },
  "siglent-ssa": { analyzer: "siglent" },
  "rigol-rsa": { analyzer: "rigol" },
  "rs-hmp": { supply: "hmp" },
  "rigol-dp800": { supply: "dp800" },
  "keithley-2400": { supply: "keithley-2400" },
  "keithley-2450": { supply: "keithley-2450" },
};

const keysOf = ({ options }: Driver): string[] =>
  Object.keys(z.toJSONSchema(options, { io: "input", unrepresentable: "any" }).properties ?? {});

/** An analyzer without a 28 V output leaves its noise source to a supply. */
export const needsSourceSupply = ({ roles }: Equipment): boolean =>
  roles.get("analyzer")?.driver.capabilities.includes("noiseSource") === false;

/** No channel of an E36300 reaches 28 V. */
export const canFeedSource = ({ roles }: Equipment): boolean =>
  roles.has("supply") && roles.get("supply")?.driver.name !== "keysight-e36300";

function addressLines({ driver, address }: Owned): string[] {
  const keys = keysOf(driver);
  const written = address ? ` ${JSON.stringify(address)}` : "";
  if (address) {
    const issues = driver.options.safeParse(keys.includes("paths") ? { paths: [{ address }] } : { address }).error
      ?.issues;
    const issue = issues?.find(({ path, code }) => path.includes("address") || code === "unrecognized_keys");
    if (issue) throw new InputError(`${driver.name} cannot have that address: ${issue.message}.`);
  }
  if (!keys.includes("paths")) return keys.includes("address") ? [`address:${written}`] : [];
  return [
    "paths:",
    `  - address:${written} # HOST or HOST:PORT`,
    "  # - address: # the second path, for a differential input",
  ];
}

const entry = (role: string, lines: string[]) => [`${role}:`, ...lines.map((line) => `  ${line}`)];

function noiseSourceLines(equipment: Equipment): string[] {
  const lines = entry("noiseSource", [
    "driver: supply-noise-source",
    `supply: ${canFeedSource(equipment) ? "supply" : "noiseSupply"}`,
    "channel: # of the supply. It gets 28 V, so it must feed nothing else",
    ENR,
  ]);
  if (canFeedSource(equipment)) return lines;
  return [
    "The analyzer has no 28 V output. Add a supply that gives 28 V, such as `noiseSupply`, and then:",
    ...lines,
  ].map((line) => `# ${line}`);
}

export function benchFile(equipment: Equipment): string {
  const { roles } = equipment;
  if (roles.get("powerSensor")?.driver.name === "rs-nrp-via-vna" && roles.get("vna")?.driver.name !== "rs-vna")
    throw new InputError("rs-nrp-via-vna needs the network analyzer rs-vna. Give the sensor a driver of its own.");
  const lines = [...roles].flatMap(([role, owned]) =>
    entry(role, [
      `driver: ${owned.driver.name}`,
      ...addressLines(owned),
      ...(role === "vna" ? VNA_HINT : keysOf(owned.driver).flatMap((key) => HINTS[key] ?? [])),
    ]),
  );
  if (needsSourceSupply(equipment)) lines.push(...noiseSourceLines(equipment));
  return `${HEAD}# Your real instruments. Fill in what is blank, then run \`noisewave doctor\`. An address is a VISA resource string,
# such as TCPIP::HOST::INSTR, TCPIP::HOST::5025::SOCKET, USB::VENDOR::PRODUCT::SERIAL::INSTR or GPIB::20::INSTR.
instruments:
${lines.map((line) => `  ${line}\n`).join("")}${roles.has("vna") ? ADAPTER_HINT : ""}`;
}

export function virtualBenchFile({ roles, vnaPorts }: Equipment): string {
  const twins = [...roles.values()].map(({ driver }) => TWINS[driver.name]);
  const virtual = Object.assign({ vna: "zva", vnaPorts }, ...twins, { errors: "typical", seed: 1 });
  return `${HEAD}# Simulated instruments like yours, on this computer, for trying recipes.\n${stringify({ virtual })}`;
}
