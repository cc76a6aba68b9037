import { expect, test } from "vitest";
import { readAddress, visaAddress } from "./address.js";

const host = "127.0.0.1";
const vxi11 = { transport: "vxi11", host, device: "inst0", portmapper: 111 };

test.each([
  ["TCPIP::127.0.0.1", vxi11],
  ["TCPIP0::127.0.0.1::INSTR", vxi11],
  [" tcpip::127.0.0.1::INST0::instr ", vxi11],
  ["TCPIP::127.0.0.1::inst1", { ...vxi11, device: "inst1" }],
  ["TCPIP::127.0.0.1::gpib0,20::INSTR", { ...vxi11, device: "gpib0,20" }],
  ["TCPIP::127.0.0.1::inst0,4111::INSTR", { ...vxi11, portmapper: 4111 }],
  ["TCPIP::127.0.0.1,1024::inst0::INSTR", { ...vxi11, corePort: 1024 }],
  ["TCPIP::127.0.0.1::hislip0", { transport: "hislip", host, port: 4880, device: "hislip0" }],
  ["TCPIP::localhost::hislip1,99::INSTR", { transport: "hislip", host: "localhost", port: 99, device: "hislip1" }],
  ["TCPIP::127.0.0.1::5025::SOCKET", { transport: "socket", host, port: 5025 }],
  ["TCPIP::[::1]::5025::SOCKET", { transport: "socket", host: "::1", port: 5025 }],
  ["USB::0x0AAD::0x0018::100001::INSTR", { transport: "visa", resource: "USB::0x0AAD::0x0018::100001::INSTR" }],
  ["GPIB0::20::INSTR", { transport: "visa", resource: "GPIB0::20::INSTR" }],
  ["ASRL/dev/ttyUSB0::INSTR", { transport: "visa", resource: "ASRL/dev/ttyUSB0::INSTR" }],
  ["PRLGX-TCPIP::127.0.0.1::99::16::INSTR", { transport: "prologix", host, port: 99, gpib: 16 }],
  ["PRLGX-TCPIP0::127.0.0.1::16::INSTR", { transport: "prologix", host, port: 1234, gpib: 16 }],
])("reads %s", (text, address) => expect(readAddress(text)).toEqual(address));

test.each([
  ["", /not a VISA resource string/],
  ["127.0.0.1:5025", /TCPIP::HOST::5025::SOCKET/],
  ["TCPIP::::INSTR", /not a VISA/],
  ["TCPIP::127.0.0.1::SOCKET", /not a VISA/],
  ["TCPIP::127.0.0.1::5025", /not a VISA/],
  ["TCPIP::127.0.0.1,1::inst0,2::INSTR", /not a VISA/],
  ["TCPIP::127.0.0.1::70000::SOCKET", /from 1 to 65535/],
  ["TCPIP::127.0.0.1::hislip0,0", /from 1 to 65535/],
  ["USB::0x0AAD::INSTR", /not a VISA/],
  ["GPIB0::INTFC", /not a VISA/],
  ["PRLGX-TCPIP::127.0.0.1::1234::INTFC", /must name the instrument's GPIB address/],
  ["PRLGX-TCPIP::127.0.0.1::1234::INSTR", /must name the instrument's GPIB address/],
  [undefined, /needs the instrument's VISA resource string/],
])("refuses %s", (text, message) => expect(visaAddress.safeParse(text).error.issues[0].message).toMatch(message));
