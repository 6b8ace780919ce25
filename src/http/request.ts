import type { EventEmitter } from "node:events";
import { mergeContext, traceIdFor } from "../runtime/context.js";
import { currentScope, scopeStorage } from "../runtime/scope.js";
import { clientAddress } from "./address.js";
import type { RawRequest, RawResponse } from "./message.js";
import { checkOptions, type HttpOptions } from "./options.js";
import { logRequest, requestSite } from "./request-log.js";
import { readUpstream, type TracedScope } from "./traceparent.js";
import { readUrl } from "./url.js";
import { lateUser } from "./user.js";

/** One request and its response. `request` is what the framework hands to the program, and `raw` is Node's. */
interface Exchange<Request> {
  request: Request;
  raw: RawRequest;
  response: RawResponse;
}

/** What is known of a request, which meets the middleware twice when an app and its sub-app both mount it. */
interface Visit {
  scope: TracedScope;
  isLogged: boolean;
}

const visits = new WeakMap<RawRequest, Visit>();

/** Gives a function that runs the rest of a request's handling in that request's scope. */
export function requestRunner<Request extends object>(
  options: HttpOptions<Request> = {},
): <Result>(exchange: Exchange<Request>, next: () => Result) => Result {
  checkOptions(options);
  const { user, log, proxies } = options;
  const site = log ? requestSite(log === true ? "info" : log) : undefined;

  return ({ request, raw, response }, next) => {
    const known = visits.get(raw);
    const visit = known ?? begin(raw, response);
    const { path, query } = readUrl(raw.originalUrl ?? raw.url ?? "");
    const outer = { ...visit.scope.context, ...currentScope()?.context };
    // These would be of whatever started the server or made the request, and not of this request.
    delete outer.query;
    if (user) delete outer.user;
    const fields = { method: raw.method, path, ...(query && { query }), ip: clientAddress(request, raw, proxies) };
    visit.scope.context = mergeContext(outer, fields);
    if (user) visit.scope.complete = lateUser(user, request);

    return scopeStorage().run(visit.scope, () => {
      if (site && !visit.isLogged) {
        visit.isLogged = true;
        logRequest(site, raw, response, query ? `${path}?${query}` : path);
      }
      return next();
    });
  };
}

function begin(raw: RawRequest, response: RawResponse): Visit {
  const upstream = readUpstream(raw);
  const traceId = upstream?.traceId ?? traceIdFor({ fresh: true });
  // A request is the root of its own call tree, so no parent is inherited.
  const visit = { scope: { diverted: currentScope()?.diverted, traceId, upstream }, isLogged: false };
  visits.set(raw, visit);
  emitInScope(raw, visit.scope);
  emitInScope(response, visit.scope);
  return visit;
}

/** Events come from the socket, which outlives the request and knows nothing of its scope. */
function emitInScope(emitter: Pick<EventEmitter, "emit">, scope: TracedScope): void {
  const { emit } = emitter;
  emitter.emit = (...args) => scopeStorage().run(scope, () => emit.apply(emitter, args));
}
