/** One behaviour. `run` rejects if the plugin lacks it, and cleans up after itself either way. */
export interface Check {
  name: string;
  run(): Promise<void>;
}

/** Checks that do not depend on each other or on a test runner. */
export type Suite = readonly Check[];

export interface Failure {
  name: string;
  error: unknown;
}

/** Makes each check a test. `test` is that of vitest or node:test, or any function like them. */
export function register(test: (name: string, run: () => Promise<void>) => unknown, suite: Suite): void {
  for (const check of suite) test(check.name, () => check.run());
}

/** Runs the checks in turn, without a test runner, and returns those that failed. */
export async function runSuite(suite: Suite): Promise<Failure[]> {
  const failures: Failure[] = [];
  for (const check of suite) {
    try {
      await check.run();
    } catch (error) {
      failures.push({ name: check.name, error });
    }
  }
  return failures;
}
