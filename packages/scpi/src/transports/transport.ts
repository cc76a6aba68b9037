/** The longest reply, in bytes. A four-port sweep of 100,001 points takes 26 MB. */
export const MAX_REPLY_BYTES = 256 * 2 ** 20;

/** Moves whole messages. It keeps no time: the session ends a wait by aborting the signal that it was opened with. */
export interface Transport {
  /** `milliseconds` is how long the session will wait, for protocols that tell the instrument. */
  send(message: Buffer, milliseconds: number): Promise<void>;
  /** One reply, with its line feed if it has one. */
  receive(milliseconds: number): Promise<Buffer>;
  /** Drops an answer that an earlier client left, on a transport whose clients share one output queue. */
  clear?(milliseconds: number): Promise<void>;
  close(): Promise<void>;
}

export function checkLength(bytes: number | bigint, limit = MAX_REPLY_BYTES): number {
  if (bytes > limit) throw new Error(`the instrument announced ${bytes} bytes, past the limit of ${limit}`);
  return Number(bytes);
}

export const joined = (parts: Buffer[]): Buffer => (parts.length === 1 ? parts[0] : Buffer.concat(parts));
