import { expect } from "vitest";
import { isInputError } from "../errors.js";

export const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);

export function expectClose(got: ArrayLike<number>, wanted: ArrayLike<number>, tolerance = 1e-12): void {
  expect(got.length).toBe(wanted.length);
  const worst = Array.from(wanted).reduce((most, value, at) => Math.max(most, Math.abs(got[at] - value)), 0);
  expect(worst, `[${Array.from(got).slice(0, 40)}]`).toBeLessThanOrEqual(tolerance);
}

/** The message of the InputError that `read` must throw. */
export function refusal(read: () => unknown): string {
  try {
    read();
  } catch (error) {
    if (isInputError(error)) return error.message;
    throw error;
  }
  throw new Error("The input was accepted");
}
