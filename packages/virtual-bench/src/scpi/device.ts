import { messageOf } from "@noisewave/core";
import { type Fault, ofKind, ofTheLink } from "../faults.js";
import type { Answer, Command } from "./commands.js";
import { ScpiError } from "./errors.js";
import { parseMessage, type Unit } from "./message.js";
import { integer } from "./values.js";

export interface Reply {
  /** With its line feed. */
  bytes: Buffer;
  /** For the transport to act out. */
  fault?: Fault;
  /** An earlier answer that the transport must deliver first. */
  stale?: Buffer;
}

const QUEUE_LENGTH = 20;
const [SEPARATOR, END] = [Buffer.from(";"), Buffer.from("\n")];

/** What IEEE 488.2 and SCPI ask of every instrument: messages, the error queue and the status byte. */
export abstract class ScpiDevice {
  abstract readonly identity: string;
  readonly options: readonly string[] = [];
  readonly errors: ScpiError[] = [];
  readonly status = { events: 0, eventMask: 0, requestMask: 0 };
  /** The operation that `*OPC?` waits for. */
  busy: Promise<void> | undefined;

  #linkFault: Fault | undefined;
  #givesData = false;
  #lastData: Buffer = Buffer.from("1\n");

  protected abstract run(unit: Unit): unknown;
  abstract reset(): void;

  report(error: ScpiError): void {
    if (this.errors.length < QUEUE_LENGTH) this.errors.push(error);
    else this.errors[QUEUE_LENGTH - 1] = new ScpiError(-350);
    this.status.events |= [0, 32, 16, 8, 4][Math.floor(-error.code / 100)];
  }

  get statusByte(): number {
    const { events, eventMask, requestMask } = this.status;
    const summary = (this.errors.length > 0 ? 4 : 0) | (events & eventMask ? 32 : 0);
    return summary | (summary & requestMask ? 64 : 0);
  }

  /** Starts an operation that overlaps the commands after it. */
  begin(operation: Promise<void> | undefined): void {
    const busy: Promise<void> | undefined = operation?.then(() => {
      if (this.busy === busy) this.busy = undefined;
    });
    this.busy = busy;
  }

  /** Takes a measurement's faults. One of the link waits for the next reply that holds data. */
  suffer(faults: readonly Fault[]): void {
    this.#linkFault = ofTheLink(faults);
    if (ofKind(faults, "instrument-error")) this.report(new ScpiError(-240, "simulated fault"));
  }

  /** Marks an answer as measured data. */
  data<T extends Answer>(answer: T): T {
    this.#givesData = true;
    return answer;
  }

  /** A bad command ends its message, and a bad query is never answered. */
  async execute(message: string): Promise<Reply | undefined> {
    const answers: Buffer[] = [];
    let givesData = false;
    try {
      for (const unit of parseMessage(message)) {
        let answer = this.run(unit);
        if (answer instanceof Promise) answer = await answer;
        if (!unit.query) continue;
        answers.push(Buffer.isBuffer(answer) ? answer : Buffer.from(answer as string), SEPARATOR);
        givesData ||= this.#givesData;
        this.#givesData = false;
      }
    } catch (error) {
      this.report(error instanceof ScpiError ? error : new ScpiError(-310, messageOf(error)));
    }
    if (answers.length === 0) return undefined;
    const bytes = Buffer.concat([...answers.slice(0, -1), END]);
    if (!givesData) return { bytes };
    const [fault, stale] = [this.#linkFault, this.#lastData];
    [this.#linkFault, this.#lastData] = [undefined, bytes];
    return fault?.kind === "stale-answer" ? { bytes, stale } : { bytes, fault };
  }
}

const NO_ERROR = '0,"No error"';

const mask = (header: string, key: "eventMask" | "requestMask"): Command<ScpiDevice> => ({
  header,
  takes: 1,
  write: ({ status }, { parameters }) => Object.assign(status, { [key]: integer(0, 255).parse(parameters[0]) }),
  query: ({ status }) => String(status[key]),
});

export const COMMON_COMMANDS: Command<ScpiDevice>[] = [
  {
    header: "SYSTem:ERRor[:NEXT]",
    query: ({ errors }) => errors.shift()?.entry ?? NO_ERROR,
  },
  {
    header: "SYSTem:ERRor:ALL",
    query: ({ errors }) =>
      errors.splice(0).reduce((all, { entry }) => (all ? `${all},${entry}` : entry), "") || NO_ERROR,
  },
  { header: "SYSTem:ERRor:COUNt", query: ({ errors }) => String(errors.length) },
  { header: "SYSTem:VERSion", query: () => "1999.0" },
  { header: "SYSTem:PRESet", write: (device) => device.reset() },
  { header: "*IDN", query: (device) => device.identity },
  { header: "*OPT", query: (device) => device.options.join(",") || "0" },
  { header: "*RST", write: (device) => device.reset() },
  { header: "*TST", query: () => "0" },
  { header: "*WAI", write: (device) => device.busy },
  { header: "*STB", query: (device) => String(device.statusByte) },
  mask("*ESE", "eventMask"),
  mask("*SRE", "requestMask"),
  {
    header: "*CLS",
    write({ errors, status }) {
      errors.length = 0;
      status.events = 0;
    },
  },
  {
    header: "*ESR",
    query({ status }) {
      const { events } = status;
      status.events = 0;
      return String(events);
    },
  },
  {
    header: "*OPC",
    query: ({ busy }) => busy?.then(() => "1") ?? "1",
    write({ busy, status }) {
      const complete = () => {
        status.events |= 1;
      };
      if (busy) void busy.then(complete);
      else complete();
    },
  },
];
