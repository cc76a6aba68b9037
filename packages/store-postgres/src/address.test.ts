import { inspect } from "node:util";
import { isInputError } from "@noisewave/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseAddress } from "./address.js";

function printed(url: string): string {
  try {
    return parseAddress(url).location;
  } catch (error) {
    expect(isInputError(error)).toBe(true);
    return inspect(error, { depth: null, showHidden: true });
  }
}

test.each([
  ["postgres://bench:QQQ@127.0.0.1:5433/lab", "postgres://bench@127.0.0.1:5433/lab"],
  ["postgres://bench:QQ@QQ@127.0.0.1/lab", "postgres://bench@127.0.0.1/lab"],
  ["postgresql://127.0.0.1/lab?user=bench&password=QQQ&sslpassword=QQ", "postgresql://127.0.0.1/lab?user=bench"],
  ["postgres:///lab?host=/run/lab&password=QQQ", "postgres:///lab?host=%2Frun%2Flab"],
])("%s is shown as %s", (url, location) => {
  expect(printed(url)).toBe(location);
});

test.each([
  "postgres://bench:QQ/QQ@127.0.0.1/lab",
  "postgres://bench:12/QQ@127.0.0.1/lab",
  "postgres://bench:12?QQ@127.0.0.1/lab",
  "postgres://bench:12#QQ@127.0.0.1/lab",
  "postgres://bench:QQ%QQ@127.0.0.1/lab",
  "postgres://bench:QQ@127.0.0.1:port/lab",
  "postgres://bench%3AQQ@127.0.0.1/lab",
  "postgres://bench:QQ/lab",
  "postgres:/bench:QQ@127.0.0.1/lab",
  "postgres://127.0.0.1/lab&password=QQ",
  "postgres://127.0.0.1/lab password=QQ",
  "postgres://127.0.0.1/lab?user=bench;password=QQ",
  "host=127.0.0.1 password=QQ",
])("%s is refused without being repeated", (url) => {
  expect(printed(url)).toMatch(/malformed/);
  expect(printed(url)).not.toMatch(/QQ/i);
});

test("no part of a password is shown, however badly it is escaped", () => {
  const piece = fc.constantFrom("QQ", "12", "%40", ..."@/?#&%:=[]\\ +é");
  const password = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(""));
  const property = fc.property(password, (text) => {
    expect(printed(`postgres://bench:${text}@127.0.0.1/lab`)).not.toMatch(/QQ/i);
    expect(printed(`postgres://bench@127.0.0.1/lab?password=${text}`)).not.toMatch(/QQ/i);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("messages lose the password, escaped or not", () => {
  const { redact } = parseAddress("postgres://bench:a%2fb@127.0.0.1/lab?password=c+d");
  expect(redact("a/b, a%2fb, a%2Fb, c d, c%20d")).toBe("***, ***, ***, ***, ***");
});

test("there is no default host, and retry_seconds is a number", () => {
  expect(printed("postgres:///lab")).toMatch(/names no host/);
  expect(printed("postgres://127.0.0.1/lab?retry_seconds=long")).toMatch(/retry_seconds .* must be a number/);
});
