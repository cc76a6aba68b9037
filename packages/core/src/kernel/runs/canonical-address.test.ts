import { expect, test } from "vitest";
import { canonicalAddress } from "./canonical-address.js";

const SAME = [
  [
    "TCPIP::127.0.0.1::5025::SOCKET",
    "tcpip0::127.0.0.1::5025::socket",
    " TCPIP1::localhost::05025::SOCKET",
    "127.0.0.1:5025",
  ],
  ["TCPIP::127.0.0.1::5026::SOCKET"],
  ["TCPIP::127.0.0.1::INSTR", "TCPIP0::127.0.0.1::inst0::INSTR", "TCPIP::127.0.0.1", "TCPIP::127.0.0.1::inst0,111"],
  ["TCPIP::127.0.0.1::inst1::INSTR"],
  ["TCPIP::127.0.0.1::hislip0::INSTR", "TCPIP0::127.0.0.1::hislip0,4880"],
  ["PRLGX-TCPIP::127.0.0.1::1234::16::INSTR", "PRLGX-TCPIP0::localhost::5::INSTR", "TCPIP::127.0.0.1::1234::SOCKET"],
  ["GPIB::20::INSTR", "GPIB0::20"],
  ["GPIB1::20::INSTR"],
];

test("the spellings of one address are one lock, and other addresses are others", async () => {
  const keys = await Promise.all(SAME.map((spellings) => Promise.all(spellings.map(canonicalAddress))));
  expect(keys.map((group) => new Set(group.map(({ address }) => address)).size)).toEqual(SAME.map(() => 1));
  expect(new Set(keys.map(([{ address }]) => address)).size).toBe(SAME.length);
  expect(keys.map(([{ local }]) => local)).toEqual([false, false, false, false, false, false, true, true]);
});
