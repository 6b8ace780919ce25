import { header, type RawRequest } from "./message.js";

/** `request` is the framework's, and has an `ip` that follows the framework's own trust in proxies. */
export function clientAddress(request: object, raw: RawRequest, proxies: number | undefined): string | undefined {
  const address = proxies === undefined ? (frameworkAddress(request) ?? raw.socket?.remoteAddress) : hop(raw, proxies);
  // A server that listens on both stacks sees IPv4 clients as ::ffff:192.0.2.1.
  return address?.replace(/^::ffff:(?=\d+\.)/i, "").slice(0, 64);
}

function frameworkAddress(request: { ip?: unknown }): string | undefined {
  try {
    const { ip } = request;
    return typeof ip === "string" ? ip : undefined;
  } catch {
    return undefined; // a getter that runs the app's own test of trust
  }
}

/** Counts from the right: each proxy appends the address that it saw, and the rest is whatever the client wrote. */
function hop(raw: RawRequest, proxies: number): string | undefined {
  const forwarded = header(raw, "x-forwarded-for").match(/[^\s,]+/g) ?? [];
  return [...forwarded, raw.socket?.remoteAddress][Math.max(forwarded.length - proxies, 0)];
}
