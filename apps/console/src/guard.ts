import { createHash, timingSafeEqual } from "node:crypto";
import { isIP } from "node:net";
import { hostname } from "node:os";
import type { MiddlewareHandler } from "hono";

export const isLoopback = (host: string): boolean =>
  host === "localhost" || host === "::1" || (isIP(host) === 4 && host.startsWith("127."));

/**
 * Whether a Host header names this server. Another site can point its own name at this computer (DNS rebinding), so
 * only names known here pass. An IP address cannot be pointed anywhere.
 */
export function isOwnHost(header: string, listening: string): boolean {
  const [, inBrackets, plain] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(header.toLowerCase()) ?? [];
  const name = inBrackets ?? plain;
  if (name === undefined) return false;
  if (isLoopback(name) || name === listening.toLowerCase()) return true;
  const own = hostname().toLowerCase();
  return !isLoopback(listening) && (isIP(name) !== 0 || name === own || name === `${own}.local`);
}

const digest = (text: string) => createHash("sha256").update(text).digest();

const HEADERS = {
  "Content-Security-Policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "Cache-Control": "no-store",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

/** Passes a request only with this server's Host, no other site's Origin, and the token. A cookie would leak to other ports. */
export const guard =
  (token: string, listening: string): MiddlewareHandler =>
  async (context, next) => {
    for (const [name, value] of Object.entries(HEADERS)) context.header(name, value);
    const { host = "", origin, authorization } = context.req.header();
    if (!isOwnHost(host, listening))
      return context.text("The console does not answer to that host name. Open the address that it printed.", 403);
    if (origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`)
      return context.text("The console takes no requests from other sites.", 403);
    const given = authorization?.replace(/^Bearer /, "") ?? context.req.query("token") ?? "";
    if (!timingSafeEqual(digest(given), digest(token)))
      return context.text("The console needs its token. Open the whole address that it printed.", 401);
    await next();
  };
