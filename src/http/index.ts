/*
 * Gives each HTTP request a context and a trace id. The three adapters only say where their framework keeps things.
 */

import type { IncomingMessage, ServerResponse } from "node:http";
import type { RawRequest, RawResponse } from "./message.js";
import type { HttpOptions } from "./options.js";
import { requestRunner } from "./request.js";

export type { HttpOptions, RawRequest, RawResponse };
export { traceHeaders } from "./traceparent.js";

/**
 * Wraps a `node:http`, `node:https` or `node:http2` request handler.
 *
 * @example
 * createServer(httpContext(handle, { user: (request) => sessions.get(request)?.name, log: true }));
 */
export function httpContext<
  Request extends RawRequest = IncomingMessage,
  Response extends RawResponse = ServerResponse,
  Result = void,
>(
  handler: (request: Request, response: Response) => Result,
  options?: HttpOptions<Request>,
): (request: Request, response: Response) => Result {
  if (typeof handler !== "function") {
    throw new TypeError("log-weaver: httpContext takes a request handler first, and then its options.");
  }
  const run = requestRunner(options);
  return function (this: unknown, request, response) {
    return run({ request, raw: request, response }, () => handler.call(this, request, response));
  };
}

/**
 * Middleware for Express and Connect. Mount it first. The client's address follows the app's `trust proxy`.
 *
 * @example
 * app.use(expressContext({ user: (request: Request) => request.user?.id, log: true }));
 */
export function expressContext<Request extends RawRequest = IncomingMessage>(
  options?: HttpOptions<Request>,
): (request: Request, response: RawResponse, next: () => void) => void {
  const run = requestRunner(options);
  return (request, response, next) => run({ request, raw: request, response }, next);
}

/**
 * An `onRequest` hook for Fastify. Add it first. The client's address follows the app's `trustProxy`.
 *
 * @example
 * app.addHook("onRequest", fastifyContext({ user: (request: FastifyRequest) => request.user?.id, log: true }));
 */
export function fastifyContext<Request extends { raw: RawRequest } = { raw: IncomingMessage }>(
  options?: HttpOptions<Request>,
): (request: Request, reply: { raw: RawResponse }, done: () => void) => void {
  const run = requestRunner(options);
  return (request, reply, done) => run({ request, raw: request.raw, response: reply.raw }, done);
}
