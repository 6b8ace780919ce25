import { randomBytes } from "node:crypto";
import { currentScope, type Scope } from "../runtime/scope.js";
import { warnOnce } from "../runtime/warning.js";
import { header, type RawRequest } from "./message.js";

/** What the caller said of its trace, in the terms of W3C Trace Context. */
export interface Upstream {
  traceId: string;
  sampled: boolean;
  tracestate: string;
}

export interface TracedScope extends Scope {
  upstream?: Upstream;
}

const TRACE_ID = /^(?!0{32})[\da-f]{32}$/;

/** Version, trace id, parent id and flags. A later version may add fields. A comma means that there were two headers. */
const TRACEPARENT = /^(?!ff)([\da-f]{2})-([^-]*)-(?!0{16})[\da-f]{16}-([\da-f]{2})(-[^,]*)?$/;

/** Undefined unless the request has one valid `traceparent`. */
export function readUpstream(request: RawRequest): Upstream | undefined {
  const [, version, traceId = "", flags = "", more] = TRACEPARENT.exec(header(request, "traceparent")) ?? [];
  if (!TRACE_ID.test(traceId) || (version === "00" && more)) return undefined;
  const tracestate = header(request, "tracestate");
  return {
    traceId,
    sampled: (parseInt(flags, 16) & 1) === 1,
    // It is sent on, and must not be what makes an outgoing call throw or be refused.
    tracestate: /^[\t -~]{1,512}$/.test(tracestate) ? tracestate : "",
  };
}

/**
 * The headers that carry the trace id in force to another service: `traceparent`, and the caller's `tracestate`.
 * Empty outside a trace.
 *
 * @example
 * await fetch(stockUrl, { headers: { ...traceHeaders(), accept: "application/json" } });
 */
export function traceHeaders(): Record<string, string> {
  const { traceId, upstream }: TracedScope = currentScope() ?? {};
  if (!traceId) return {};
  if (!TRACE_ID.test(traceId)) {
    warnOnce("traceHeaders() sends no traceparent for a trace id that is not 32 lower-case hex digits.");
    return {};
  }
  const { sampled = true, tracestate } = upstream?.traceId === traceId ? upstream : {};
  const traceparent = `00-${traceId}-${randomBytes(8).toString("hex")}-${sampled ? "01" : "00"}`;
  return tracestate ? { traceparent, tracestate } : { traceparent };
}
