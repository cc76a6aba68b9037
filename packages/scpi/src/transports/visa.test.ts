import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { blockOf, scriptedInstrument } from "../scripted.support.js";
import { ScpiSession } from "../session.js";

const noCompiler = process.platform === "win32" || spawnSync("cc", ["--version"]).status !== 0;
if (noCompiler) console.warn("The VISA transport's tests are skipped: they need a C compiler, `cc`.");

async function open(address, { timeout = 20, signal = new AbortController().signal, claim = undefined } = {}) {
  const session = await ScpiSession.open({ address, timeout }, { signal, claim, trace() {} });
  onTestFinished(() => session.close());
  return session;
}

afterEach(() => vi.unstubAllEnvs());

test("without a library, the message says what to install, and nothing is tried again", async () => {
  vi.stubEnv("NOISEWAVE_VISA_LIBRARY", join(tmpdir(), "no-such-visa-library"));
  await expect(open("GPIB0::20::INSTR")).rejects.toMatchObject({
    retry: false,
    message: expect.stringMatching(/no-such-visa-library.*Install Keysight IO Libraries, NI-VISA or R&S VISA/),
  });
});

describe.skipIf(noCompiler)("through a stub of a VISA library", () => {
  let folder = "";
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "noisewave-visa-"));
    const source = fileURLToPath(new URL("visa-stub.c", import.meta.url));
    execFileSync("cc", ["-shared", "-fPIC", "-o", join(folder, "visa.so"), source]);
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  beforeEach(() => void vi.stubEnv("NOISEWAVE_VISA_LIBRARY", join(folder, "visa.so")));

  async function instrumentAt(form, script = {}) {
    const instrument = await scriptedInstrument(script);
    return { ...instrument, address: form.replace("PORT", instrument.address.split("::")[2]) };
  }

  test.each(["USB0::0x2A8D::0x1102::PORT::INSTR", "GPIB0::PORT::INSTR", "ASRLPORT::INSTR"])(
    "%s gives text, and a block that holds line feeds and fills several reads",
    async (form) => {
      const values = Float64Array.from({ length: form.startsWith("A") ? 300 : 9000 }, (_, i) => i / 7);
      expect(Buffer.from(values.buffer).includes("\n")).toBe(true);
      // In one piece, since the stub takes a pause after a line feed for the end.
      const { address, sockets } = await instrumentAt(form, { "READ?": "1E-3\n", "DATA?": blockOf(values) });
      const session = await open(address);
      expect(await session.queryFloats("DATA?", new Float64Array(values.length))).toEqual(values);
      expect([session.identity.model, await session.queryNumber("READ?")]).toEqual(["PM1", 1e-3]);
      await session.close();
      await expect.poll(() => sockets.size, { timeout: 10_000 }).toBe(0);
    },
  );

  test("an abort ends a read that waits, and a time-out names its command", async () => {
    const control = new AbortController();
    const { address } = await instrumentAt("GPIB0::PORT::INSTR", { "WAIT?": () => control.abort() });
    const waiting = await open(address, { timeout: 600, signal: control.signal });
    await expect(waiting.query("WAIT?")).rejects.toThrow("aborted");
    await expect((await open(address, { timeout: 1 })).query("SILENT?")).rejects.toThrow(/timed out.*SILENT\?/);
  });

  test("an instrument that is not there is named, and a busy one hears only *IDN?", async () => {
    await expect(open("GPIB0::1::INSTR")).rejects.toThrow(/GPIB0::1::INSTR \(VISA error 0xBFFF0011: no such/);
    const { address, heard } = await instrumentAt("GPIB0::PORT::INSTR");
    await expect(open(address, { claim: () => Promise.reject(new Error("in use")) })).rejects.toThrow("in use");
    expect(heard).toEqual(["*IDN?"]);
  });
});
