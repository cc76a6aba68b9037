import { expect, test } from "vitest";
import { bytesOf, refusal } from "./formats.support.js";
import { decodeText, FILE_LIMITS, parseTouchstone, readTraces } from "./index.js";

const name = "a.txt";
const text = "ambient: 23 °C, 5 µW\n";
const utf16 = (of: string) => Buffer.from(of, "utf16le");
const utf32 = (of: string) => Buffer.from(Uint32Array.from(of, (one) => one.charCodeAt(0)).buffer);

test.each([
  ["UTF-8", bytesOf(text)],
  ["UTF-8 with a mark", bytesOf(`\uFEFF${text}`)],
  ["UTF-16LE with a mark", utf16(`\uFEFF${text}`)],
  ["UTF-16BE with a mark", utf16(`\uFEFF${text}`).swap16()],
  ["UTF-16LE", utf16(text)],
  ["UTF-16BE", utf16(text).swap16()],
  ["UTF-32LE with a mark", utf32(`\uFEFF${text}`)],
  ["UTF-32BE", utf32(text).swap32()],
  ["Windows-1252", Buffer.from(text, "latin1")],
  ["DOS text", bytesOf(`${text}\x1a`)],
  ["zero-terminated fields", bytesOf(text.replace(",", "\0,"))],
])("decodes %s", (_, bytes) => {
  expect(decodeText(bytes, { name })).toBe(text);
});

test("takes a stated code page, and Windows-1252 rather than Latin-1 without one", () => {
  expect(decodeText(Uint8Array.of(0xcc, 0xc3, 0xf6), { name, encoding: "windows-1251" })).toBe("МГц");
  expect(decodeText(Uint8Array.of(0x96, 0x39), { name })).toBe("–9");
});

test("refuses what is not text, with a remedy", () => {
  expect(refusal(() => decodeText(bytesOf("PK\x03\x04abc"), { name }))).toMatch(
    /^a\.txt: .*workbook.*Save the sheet as CSV/,
  );
  expect(refusal(() => decodeText(bytesOf("100,-98\n200,-9\0\0\0\0"), { name }))).toMatch(/binary or damaged/);
  expect(refusal(() => decodeText(bytesOf(text), { name, encoding: "klingon" }))).toMatch(/`encoding: klingon`/);
  expect(refusal(() => decodeText(Uint8Array.of(0xe9, 0x20), { name, encoding: "utf-8" }))).toMatch(/not valid utf-8/);
});

test("refuses a file past a limit", () => {
  expect(refusal(() => parseTouchstone(new Uint8Array(FILE_LIMITS.bytes + 1), { name }))).toMatch(/limit of 512 MiB/);
  expect(refusal(() => readTraces(new Uint8Array(FILE_LIMITS.textBytes + 1), { name }))).toMatch(/limit of 64 MiB/);
  const many = bytesOf(`# Hz S RI\n${"1 0 0\n".repeat(FILE_LIMITS.points + 1)}`);
  expect(refusal(() => parseTouchstone(many, { name: "a.s1p" }))).toMatch(/limit of 1000001 points/);
  const wide = bytesOf(`1e9${",-98".repeat(FILE_LIMITS.columns)}\n`);
  expect(refusal(() => readTraces(wide, { name }))).toMatch(/limit of 1024 columns/);
});
