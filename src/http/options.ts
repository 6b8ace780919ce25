import { LEVELS, type Level } from "../runtime/level.js";

export interface HttpOptions<Request> {
  /**
   * Who is asking, or undefined while that is not known. It is asked as each record is made,
   * so it sees what a later authentication step puts on the request. It must not be async.
   */
  user?: (request: Request) => unknown;
  /** Logs each request as it ends, under the logger `http`: at `info` if `true`, or at this level. */
  log?: boolean | Level;
  /** How many proxies of yours add to `X-Forwarded-For`. By default the framework decides, and `node:http` trusts none. */
  proxies?: number;
}

export function checkOptions<Request>(options: HttpOptions<Request>): void {
  if (typeof options !== "object" || options === null || "headers" in options || "addHook" in options) {
    throw new TypeError(
      "log-weaver: expected an options object. Write app.use(expressContext(options)) " +
        'or app.addHook("onRequest", fastifyContext(options)).',
    );
  }
  const { user, log = false, proxies = 0, ...unknown } = options;
  for (const name in unknown) {
    throw new TypeError(`log-weaver: the HTTP middleware has no option "${name}". It has user, log, proxies.`);
  }
  if (user !== undefined && typeof user !== "function") {
    throw new TypeError("log-weaver: user must be a function, such as (request) => request.user?.id.");
  }
  if (typeof log !== "boolean" && !LEVELS.includes(log)) {
    throw new TypeError(`log-weaver: log must be true, false or one of ${LEVELS.join(", ")}, not ${String(log)}.`);
  }
  if (!Number.isInteger(proxies) || proxies < 0) {
    throw new TypeError(`log-weaver: proxies must be how many stand before the server, not ${String(proxies)}.`);
  }
}
