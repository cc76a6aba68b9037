import { z } from "zod";

export type Address =
  | { transport: "socket"; host: string; port: number }
  | { transport: "hislip"; host: string; port: number; device: string }
  | { transport: "vxi11"; host: string; device: string; portmapper: number; corePort?: number }
  | { transport: "prologix"; host: string; port: number; gpib: number }
  | { transport: "visa"; resource: string };

const RESOURCE = /^TCPIP\d*::(\[[0-9a-f:.%\w]+\]|[\w.-]+)(?:,(\d+))?(?:::(.+?))??(?:::(INSTR|SOCKET))?$/i;
/** The VISA library judges the details of these. */
const THROUGH_VISA = /^(USB\d*(::[\w.-]+){3,4}|GPIB\d*(::\d+){1,2}|ASRL[\w/.-]+)(::INSTR)?$/i;
const PROLOGIX = /^PRLGX-TCPIP\d*::([\w.-]+)(?:::(\d+))?::(\d+)::INSTR$/i;
const PROLOGIX_FORM = "PRLGX-TCPIP::HOST::1234::GPIB-ADDRESS::INSTR";
const FORMS =
  "TCPIP::HOST::INSTR (VXI-11), TCPIP::HOST::hislip0::INSTR, TCPIP::HOST::5025::SOCKET, USB::VENDOR::PRODUCT::SERIAL::INSTR, GPIB::20::INSTR or ASRL1::INSTR";

function readPrologix(text: string): Address | string {
  const [, host, port = "1234", gpib] = PROLOGIX.exec(text) ?? [];
  if (!host || Number(gpib) > 30)
    return `"${text}" must name the instrument's GPIB address, up to 30: use ${PROLOGIX_FORM}`;
  if (Number(port) < 1 || Number(port) > 65_535) return `the port in "${text}" must be from 1 to 65535`;
  return { transport: "prologix", host, port: Number(port), gpib: Number(gpib) };
}

/** Reads a VISA resource string. The result is the address, or a sentence that says what is wrong with it. */
export function readAddress(text: string): Address | string {
  if (THROUGH_VISA.test(text.trim())) return { transport: "visa", resource: text.trim() };
  if (/^PRLGX-TCPIP/i.test(text.trim())) return readPrologix(text.trim());
  const malformed = `"${text}" is not a VISA resource string: use ${FORMS}`;
  const [, bracketed, corePort, middle = "inst0", kind = "INSTR"] = RESOURCE.exec(text.trim()) ?? [];
  if (bracketed === undefined) return malformed;
  const host = bracketed.replace(/^\[|\]$/g, "");
  const checked = (address: Address, ...ports: (string | undefined)[]) =>
    ports.every((port) => port === undefined || (Number(port) >= 1 && Number(port) <= 65_535))
      ? address
      : `the port in "${text}" must be from 1 to 65535`;

  if (kind.toUpperCase() === "SOCKET") {
    if (corePort || !/^\d+$/.test(middle)) return malformed;
    return checked({ transport: "socket", host, port: Number(middle) }, middle);
  }
  const [, hislip, hislipPort = "4880"] = /^(hislip\d+)(?:,(\d+))?$/i.exec(middle) ?? [];
  if (hislip) {
    if (corePort) return malformed;
    return checked({ transport: "hislip", host, port: Number(hislipPort), device: hislip.toLowerCase() }, hislipPort);
  }
  // In a gateway's `gpib0,20` the number is a bus address, and part of the device name.
  const [, device, portmapper] =
    /^(inst\d+)(?:,(\d+))?$/i.exec(middle) ?? /^(gpib\d+(?:,\d+){1,2})$/i.exec(middle) ?? [];
  if (!device || (corePort && portmapper)) return malformed;
  const core = corePort ? { corePort: Number(corePort) } : {};
  return checked(
    { transport: "vxi11", host, device: device.toLowerCase(), portmapper: Number(portmapper ?? 111), ...core },
    corePort,
    portmapper,
  );
}

/** A schema for a VISA resource string, which it leaves as text. */
export const visaAddress = z
  .string({ error: `needs the instrument's VISA resource string: ${FORMS}` })
  .check((context) => {
    const address = readAddress(context.value);
    if (typeof address === "string") context.issues.push({ code: "custom", message: address, input: context.value });
  })
  .meta({ examples: ["TCPIP::127.0.0.1::5025::SOCKET"] });
