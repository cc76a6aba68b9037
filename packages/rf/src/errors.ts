const INPUT_ERROR = Symbol.for("noisewave.input-error");

/** Something the user gave is wrong. The message names the file, the line or key, and the remedy. */
export class InputError extends Error {
  override name = "InputError";

  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    Object.defineProperty(this, INPUT_ERROR, { value: true });
  }
}

/** Unlike `instanceof`, this holds across two installed copies of the package. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && INPUT_ERROR in error;
}

export interface Warning {
  /** Stable and kebab-case, for programs. */
  code: string;
  message: string;
}
