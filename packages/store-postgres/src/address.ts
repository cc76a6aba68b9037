import { InputError } from "@noisewave/core";

export interface Address {
  /** For the driver only: it holds the password. */
  connectionString: string;
  /** Without the password and the query. */
  location: string;
  /** How long to keep trying after the connection is lost. */
  retrySeconds: number;
  /** Takes the passwords out of a message that the driver or the server wrote. */
  redact(text: string): string;
}

/** Repeats nothing of the URL: where it is malformed, any part of it may be the password. */
const malformed = () =>
  new InputError(
    "The store's URL is malformed (it is not shown, since it may hold a password). Write it as " +
      "postgres://USER:PASSWORD@HOST:PORT/DATABASE, with @ / ? # & % in a name or password as %40 %2F %3F %23 %26 %25.",
  );

/** The options that say where the store is, and so belong in its location. */
const placeOf = (url: URL) => [...url.searchParams].filter(([key]) => ["host", "port", "user"].includes(key));

function parseUrl(text: string): URL {
  let url: URL;
  let shown: string;
  try {
    url = new URL(text);
    decodeURIComponent(url.href);
    shown = decodeURIComponent(`${url.username} ${url.hostname} ${url.pathname}`) + placeOf(url).join();
  } catch {
    throw malformed();
  }
  // `user:12/34@host` parses, as the host `user` and the port 12, with the rest of the password in the path.
  const cutShort = text.includes("#") || `${url.pathname}${url.search}`.includes("@");
  const misplaced = /(password|pwd)\s*=/i.test(shown) || /%3a/i.test(url.username) || url.pathname.includes(":");
  if (!/^postgres(ql)?:\/\//i.test(url.href) || cutShort || misplaced) throw malformed();
  return url;
}

export function parseAddress(text: string): Address {
  const url = parseUrl(text);
  const query = url.searchParams;
  if (!url.hostname && !query.get("host")) {
    throw new InputError("The store's URL names no host. Write it as postgres://USER@HOST:PORT/DATABASE.");
  }
  const retrySeconds = Number(query.get("retry_seconds") ?? 120);
  if (!(retrySeconds >= 0 && retrySeconds <= 86_400)) {
    throw new InputError("retry_seconds in the store's URL must be a number from 0 to 86400, as in retry_seconds=300.");
  }
  const secrets = [
    decodeURIComponent(url.password),
    ...[...query].filter(([key]) => /password|pwd/i.test(key)).map(([, value]) => value),
    process.env.PGPASSWORD ?? "",
  ]
    .flatMap((secret) => [secret, encodeURIComponent(secret)])
    .concat(url.password)
    .filter(Boolean)
    .sort((a, b) => b.length - a.length);
  const redact = (message: string) => secrets.reduce((rest, secret) => rest.replaceAll(secret, "***"), message);

  const place = new URLSearchParams(placeOf(url)).toString();
  const user = url.username && `${url.username}@`;
  const location = `${url.protocol}//${user}${url.host}${url.pathname}${place && `?${place}`}`;
  // The driver would look up an IPv6 address, brackets and all, as a name.
  if (url.hostname.startsWith("[") && !query.has("host")) query.set("host", url.hostname.slice(1, -1));
  return { connectionString: url.href, location, retrySeconds, redact };
}
