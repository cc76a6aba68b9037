import { readFileSync } from "node:fs";
import { connect } from "node:net";
import {
  type BenchContext,
  type Capabilities,
  type DriverContext,
  type Instrument,
  type ProvidedBench,
  type Wiring,
  wire,
} from "@noisewave/core";
import analyzers from "@noisewave/plugin-analyzer-rs";
import sensors from "@noisewave/plugin-power-sensor";
import tuners from "@noisewave/plugin-tuner-focus";
import vnas from "@noisewave/plugin-vna-rs";
import { fromDbm, readNetwork, readTable } from "@noisewave/rf";
import { onTestFinished } from "vitest";
import { startVirtualBench, type VirtualOptions } from "./index.js";
import { Reader } from "./servers/reader.js";

const DRIVERS = [vnas, sensors, analyzers, tuners].flatMap((plugin) => plugin.instruments ?? []);

export const referenceFile = (path: string) => readFileSync(new URL(`../../../reference/${path}`, import.meta.url));
export const referenceNetwork = (name: string) => readNetwork(referenceFile(name), { name }).network;

/** A column of a reference table, as a function of frequency. */
export function referenceColumn(name: string, column: string): (hertz: number) => number {
  const { frequencyHz, columns } = readTable(referenceFile(name), { name });
  const { values } = columns.find((candidate) => candidate.name === column) ?? { values: [] };
  return (hertz) => values[frequencyHz.indexOf(hertz)];
}

/** Connects the real driver of a role, once. */
export function driversOf(bench: ProvidedBench) {
  const connected = new Map<string, Instrument & Capabilities>();
  const { signal } = new AbortController();
  async function role(name: string): Promise<Instrument & Capabilities> {
    const known = connected.get(name);
    if (known) return known;
    const { driver: wanted, ...options } = bench.instruments[name];
    const [driver] = DRIVERS.filter((candidate) => candidate.name === wanted);
    const context: DriverContext = {
      role: name,
      signal,
      trace() {},
      sleep: (seconds) => bench.sleep(seconds, signal),
      peer: role,
      readFile: () => Promise.reject(new Error("The bindings name no file")),
    };
    const instrument = (await driver.connect(driver.options.parse(options), context)) as Instrument & Capabilities;
    connected.set(name, instrument);
    return instrument;
  }
  async function disconnect() {
    for (const instrument of [...connected.values()].reverse()) await instrument.close();
    connected.clear();
  }
  onTestFinished(disconnect);
  return { role, disconnect, link: (...links: Wiring["links"]) => bench.rewire(wire(links), signal) };
}

/** A bench that closes with the test. */
export async function openBench(options: VirtualOptions = {}, context: Partial<BenchContext> = {}) {
  const bench = await startVirtualBench(options, context);
  onTestFinished(() => bench.close());
  return { bench, ...driversOf(bench) };
}

export const portOf = (address: unknown) => Number(/(\d+)(?:::SOCKET|::INSTR)?$/.exec(String(address))?.[1]);

/** A bare socket that speaks in lines. */
export function terminalAt(address: unknown) {
  const socket = connect(portOf(address), "127.0.0.1").setNoDelay();
  socket.on("error", () => {});
  onTestFinished(() => void socket.destroy());
  const reader = new Reader(socket);
  const ask = async (message: string) => {
    socket.write(`${message}\n`);
    return String(await reader.line());
  };
  /** Sends a message that has no answer, and gives the code of its error. */
  const tell = async (message: string) => Number.parseInt(await ask(`${message}\nSYST:ERR?`), 10);
  return { socket, reader, ask, tell };
}

export const LOADED_AMPLIFIER = [
  ["load1.1", "dut.1"],
  ["load2.1", "dut.2"],
  ["dut.3", "receiver3.1"],
  ["dut.4", "receiver4.1"],
] as const;
export const LOADED_RECEIVERS = [
  ["load1.1", "receiver3.1"],
  ["load2.1", "receiver4.1"],
] as const;

/** The links of the VNA's ports to those of a part. */
export const across = (part: string, ports = [1, 2, 3, 4]) =>
  ports.map((port) => [`vna.${port}`, `${part}.${port}`] as const);

export const networkSweep = (frequencyHz: number[], ports = [1, 2, 3, 4]) => ({
  frequencyHz,
  ports,
  ifBandwidthHz: 1e3,
  powerW: fromDbm(-30),
});

export const mean = (values: readonly number[]) => values.reduce((a, b) => a + b) / values.length;
export function covariance(x: readonly number[], y: readonly number[]): number {
  const [a, b] = [mean(x), mean(y)];
  return mean(x.map((value, at) => (value - a) * (y[at] - b)));
}
export const scatter = (values: readonly number[]) => Math.sqrt(covariance(values, values));
