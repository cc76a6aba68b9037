// The lab's own VISA library (VPP-4.3), through koffi. Neither is loaded before an address needs it.
import { promisify } from "node:util";
import { messageOf } from "@noisewave/core";
import type { load } from "koffi";
import { refusal } from "../refusal.js";

/** Each gives a status, which is negative for an error. An array of one number takes a result. */
const SIGNATURES = {
  viOpenDefaultRM: "_Out_ uint32_t *manager",
  viOpen: "uint32_t manager, const char *name, uint32_t mode, uint32_t timeout, _Out_ uint32_t *session",
  viSetAttribute: "uint32_t session, uint32_t attribute, uintptr_t value",
  viWrite: "uint32_t session, const void *bytes, uint32_t count, _Out_ uint32_t *written",
  viRead: "uint32_t session, void *bytes, uint32_t count, _Out_ uint32_t *read",
  viClear: "uint32_t session",
  viTerminate: "uint32_t session, uint16_t degree, uint32_t job",
  viClose: "uint32_t session",
};

/** The calls run on worker threads, so a slow instrument does not hold up Ctrl-C. */
export type VisaLibrary = Record<keyof typeof SIGNATURES, (...parameters: unknown[]) => Promise<number>>;

const INSTALL = "Install Keysight IO Libraries, NI-VISA or R&S VISA";

function usualNames(): string[] {
  if (process.platform === "win32") return process.arch === "ia32" ? ["visa32.dll"] : ["visa64.dll", "visa32.dll"];
  if (process.platform === "darwin")
    return ["VISA", "RsVisa"].map((name) => `/Library/Frameworks/${name}.framework/${name}`);
  return ["libvisa.so", "librsvisa.so", "libiovisa.so"];
}

const loaded = new Map<string, VisaLibrary>();

async function importKoffi() {
  try {
    return (await import("koffi")).default;
  } catch (cause) {
    throw refusal(
      `USB, GPIB and serial addresses need the package koffi (${messageOf(cause)}). Install noisewave again with its optional dependencies, or use a LAN address`,
    );
  }
}

function bind(library: ReturnType<typeof load>): VisaLibrary {
  const functions = Object.entries(SIGNATURES).map(([name, parameters]) => [
    name,
    promisify(library.func(`int32_t __stdcall ${name}(${parameters})`).async),
  ]);
  return Object.fromEntries(functions);
}

export async function loadVisa(): Promise<VisaLibrary> {
  const koffi = await importKoffi();
  const chosen = process.env.NOISEWAVE_VISA_LIBRARY;
  const failures: string[] = [];
  for (const name of chosen ? [chosen] : usualNames()) {
    try {
      const library = loaded.get(name) ?? bind(koffi.load(name));
      loaded.set(name, library);
      return library;
    } catch (error) {
      failures.push(chosen ? `${name}: ${messageOf(error)}` : name);
    }
  }
  throw refusal(
    `USB, GPIB and serial addresses need a VISA library, and none could be loaded (${failures.join(", ")}). ${INSTALL}, or give its file in NOISEWAVE_VISA_LIBRARY, or use a LAN address`,
  );
}
