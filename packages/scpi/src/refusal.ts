import { InstrumentError } from "@noisewave/core";

/** An error that repeating cannot mend. */
export const refusal = (message: string, command?: string): InstrumentError =>
  new InstrumentError(message, { command, retry: false });
