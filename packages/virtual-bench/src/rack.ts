import { type BenchContext, type Bindings, messageOf, type Wiring } from "@noisewave/core";
import { InputError } from "@noisewave/rf";
import { tunerBinding } from "./bindings.js";
import { Clock } from "./clock.js";
import { Faults } from "./faults.js";
import { loadHardware } from "./hardware/load.js";
import type { Fitting } from "./instruments/fitting.js";
import { FITTINGS } from "./instruments/fittings.js";
import type { Lab } from "./instruments/lab.js";
import { pluginFitting } from "./instruments/plugin-instrument.js";
import { Controller } from "./instruments/tuner/controller.js";
import { HandKit } from "./kits/hand-kit.js";
import { eighthWaveMetres } from "./kits/terminations.js";
import { Memory } from "./memory.js";
import type { Options, Transport } from "./options.js";
import { World } from "./physics/world.js";
import type { ScpiDevice } from "./scpi/device.js";
import { serveHislip } from "./servers/hislip.js";
import { HOST, type Listener } from "./servers/listen.js";
import { servePrologix } from "./servers/prologix.js";
import { serveRaw } from "./servers/raw.js";
import { serveTuner, type TunerPort } from "./servers/tuner-port.js";
import { servePortmapper, serveVxi11 } from "./servers/vxi11.js";

const RECONNECTION_SECONDS = 60;
const STANDARD_PORTMAPPER = 111;
const GPIB_ADDRESSES = { vna: 16, analyzer: 18, powerSensor: 13, supply: 5, thermometer: 22 };

export interface BenchAddress {
  role: string;
  /** `tcp` is the instrument's own protocol, or that of the Prologix adapter in front of it. */
  transport: Transport | "tcp";
  address: string;
}

export type RackContext = Omit<BenchContext, "stateDirectory"> & { stateDirectory?: string };

/** The instruments of one bench, and the servers in front of them. */
export class Rack {
  readonly addresses: BenchAddress[] = [];
  readonly tunerPorts: TunerPort[] = [];
  readonly fittings = new Map<string, Fitting>();
  readonly #kit: HandKit;
  readonly #devices = new Map<string, ScpiDevice>();
  readonly #listeners: Listener[] = [];

  private constructor(
    readonly lab: Lab,
    readonly options: Options,
    { parts = [], simulators = [], frequencyHz }: RackContext,
  ) {
    const kitLine = options.kitLine ?? eighthWaveMetres(frequencyHz);
    this.#kit = new HandKit(lab.world, kitLine);
    for (const [role, fit] of Object.entries(FITTINGS)) this.#fit(role, fit(lab, { ...options, kitLine }));
    for (const part of parts) lab.world.know(part);
    for (const simulator of simulators) this.#fit(simulator.name, pluginFitting(lab, simulator));
  }

  /** It takes the place of what filled that role before. */
  #fit(role: string, fitting: Fitting | undefined): void {
    if (!fitting) return;
    this.fittings.set(role, fitting);
    if (fitting.device) this.#devices.set(role, fitting.device);
    for (const [name, model] of Object.entries(fitting.parts ?? {})) this.lab.world.simulate(name, model);
  }

  static async start(
    options: Options,
    context: RackContext,
    transports: readonly Transport[],
    portmapper = 0,
  ): Promise<Rack> {
    const { family, ...tags } = context.tags ?? {};
    const dut = Object.entries(options.units ?? {}).find(([serial]) => serial === tags.serial)?.[1] ?? options.dut;
    const world = new World(await loadHardware({ ...options, dut }, context), {
      seed: options.seed,
      ambientK: options.ambient ?? context.ambientK,
      errors: options.errors,
      flaws: options.flaws,
    });
    if (family !== undefined || tags.lot !== undefined) world.draws.member = JSON.stringify(tags);
    const clock = new Clock(options.speed);
    world.seconds = () => clock.seconds;
    const faults = new Faults(world.draws);
    for (const fault of options.faults) faults.add(fault);
    const rack = new Rack({ world, faults, clock, memory: new Memory(context.stateDirectory) }, options, context);
    try {
      await rack.#openPrologix();
      for (const transport of transports)
        await (transport === "vxi11" ? rack.#openVxi11(portmapper) : rack.#open(transport));
      if (!rack.fittings.has("tuner")) await rack.#openTuner();
      await rack.#openOwnProtocols();
    } catch (error) {
      await rack.close();
      throw error;
    }
    return rack;
  }

  /** Closes it with the rack. */
  async keep<T extends Listener>(starting: Promise<T>): Promise<T> {
    const listener = await starting;
    this.#listeners.push(listener);
    return listener;
  }

  async #open(transport: "socket" | "hislip"): Promise<void> {
    for (const [role, device] of this.#devices) {
      const { port } = await this.keep(transport === "socket" ? serveRaw(device) : serveHislip(device));
      const tail = transport === "socket" ? `${port}::SOCKET` : `hislip0,${port}::INSTR`;
      this.addresses.push({ role, transport, address: `TCPIP::${HOST}::${tail}` });
    }
  }

  /** A host has one portmapper, so the instruments share a core channel and differ by name. */
  async #openVxi11(wanted: number): Promise<void> {
    const core = await this.keep(
      serveVxi11(new Map([...this.#devices.values()].map((device, n) => [`inst${n}`, device]))),
    );
    const { port } = await this.keep(servePortmapper(core.port, wanted)).catch((error) => {
      throw new InputError(
        `The portmapper cannot have port ${wanted} (${messageOf(error)}). Port 111 needs the right to use ports under ` +
          "1024, and no rpcbind running. Choose another port, or none for a free one.",
      );
    });
    for (const [n, role] of [...this.#devices.keys()].entries()) {
      const device = port === STANDARD_PORTMAPPER ? `inst${n}` : `inst${n},${port}`;
      this.addresses.push({ role, transport: "vxi11", address: `TCPIP::${HOST}::${device}::INSTR` });
    }
  }

  /** An instrument on its bus is served nowhere else. */
  async #openPrologix(): Promise<void> {
    const roles = [...new Set(this.options.prologix)];
    if (roles.length === 0) return;
    const bus = new Map<number, ScpiDevice>();
    const { port } = await this.keep(servePrologix(bus));
    for (const role of roles) {
      bus.set(GPIB_ADDRESSES[role], this.#devices.get(role) as ScpiDevice);
      this.#devices.delete(role);
      const address = `PRLGX-TCPIP::${HOST}::${port}::${GPIB_ADDRESSES[role]}::INSTR`;
      this.addresses.push({ role, transport: "tcp", address });
    }
  }

  async #openOwnProtocols(): Promise<void> {
    for (const [role, { server }] of this.fittings) {
      if (!server) continue;
      const { port } = await this.keep(server.start());
      this.addresses.push({ role, transport: "tcp", address: `${HOST}:${port}` });
    }
  }

  async #openTuner(): Promise<void> {
    const { firmware, controllers, lacks } = this.options.tuner;
    for (const paths of controllers === 1 ? [[0, 1]] : [[0], [1]]) {
      const tuner = await this.keep(serveTuner(() => new Controller(this.lab, firmware, paths, lacks)));
      this.tunerPorts.push(tuner);
      this.addresses.push({ role: "tuner", transport: "tcp", address: `${HOST}:${tuner.port}` });
    }
  }

  bindings(transport: Transport): Bindings {
    const of = (role: string) =>
      this.addresses
        .filter((entry) => entry.role === role && [transport, "tcp"].includes(entry.transport))
        .map(({ address }) => address);
    const fitted = [...this.fittings].map(([role, { device, server, binding }]) => [
      role,
      device ? { ...binding, address: of(role)[0] } : { ...binding, ...server?.optionsAt(of(role)[0]) },
    ]);
    return { tuner: tunerBinding(of("tuner")), ...Object.fromEntries(fitted) };
  }

  async rewire(wiring: Wiring, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    const changed = this.lab.world.rewire(wiring);
    this.#kit.rewired();
    if (changed) await this.lab.clock.spend(RECONNECTION_SECONDS, signal);
  }

  powerCycleTuner(): void {
    for (const port of this.tunerPorts) port.powerCycle();
  }

  async close(): Promise<void> {
    this.lab.clock.stop();
    await Promise.all(this.#listeners.splice(0).map((listener) => listener.close()));
  }
}
