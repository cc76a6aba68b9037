import { messageOf } from "@noisewave/core";
import { type Fault, ofKind, ofTheLink } from "../faults.js";
import type { Answer } from "./commands.js";
import { ScpiError } from "./errors.js";
import { parseMessage, type Unit } from "./message.js";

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
  readonly status = { events: 0, eventMask: 0, requestMask: 0, overload: 0, overloadEvents: 0 };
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

  /** Sets the overload register's condition, which its events remember until they are read. */
  flag(bits: number): void {
    this.status.overload = bits;
    this.status.overloadEvents |= bits;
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
