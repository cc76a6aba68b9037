/** Text from files and instruments must not steer the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");

/** A tag or a name must not pass for a line of ours. */
export const oneLine = (text: string): string => text.replace(/[\n\u2028\u2029]/g, "\\n");

/** A result, on standard output. */
export const print = (text: string): void => void process.stdout.write(`${printable(text)}\n`);

/** Progress, a warning or an error, on standard error. */
export const say = (text: string): void => void process.stderr.write(`${printable(text)}\n`);

const plain = (_: string, value: unknown) => (value instanceof Float64Array ? Array.from(value) : value);

/** NaN becomes null. */
export const printJson = (value: unknown): void => void process.stdout.write(`${JSON.stringify(value, plain)}\n`);
