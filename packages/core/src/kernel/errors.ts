const INSTRUMENT_ERROR = Symbol.for("noisewave.instrument-error");

export interface InstrumentErrorOptions extends ErrorOptions {
  /** The command that failed. */
  command?: string;
  /** False when repeating cannot help, as with a setting that the instrument cannot take. Default: true. */
  retry?: boolean;
}

/** An instrument or its connection failed. The engine adds the role, reconnects, and repeats the step. */
export class InstrumentError extends Error {
  override name = "InstrumentError";
  readonly command: string | undefined;
  readonly retry: boolean;

  constructor(message: string, options: InstrumentErrorOptions = {}) {
    super(options.command ? `${message} (command: ${options.command})` : message, options);
    this.command = options.command;
    this.retry = options.retry ?? true;
    Object.defineProperty(this, INSTRUMENT_ERROR, { value: true });
  }
}

/** Unlike `instanceof`, this holds across two installed copies of core. */
export function isInstrumentError(error: unknown): error is InstrumentError {
  return error instanceof Error && INSTRUMENT_ERROR in error;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
