import { isObject } from "../values/read.js";
import type { AroundCall } from "./aspect.js";
import type { Resolved } from "./site.js";

/** One call: what advice is handed, and the steps that woven code takes it through. */
export class AdvisedCall implements AroundCall {
  readonly className: string | undefined;
  readonly method: string;
  readonly options: unknown;
  readonly args: unknown[];
  /** What an async `before` returned. An async function waits for it. */
  pending: PromiseLike<unknown> | undefined;
  readonly #site: Resolved;
  readonly #self: unknown;

  constructor(site: Resolved, self: unknown, args: ArrayLike<unknown>) {
    this.className = site.info.className;
    this.method = site.info.method;
    this.options = site.options;
    const list = new Array<unknown>(args.length);
    for (let index = 0; index < list.length; index++) list[index] = args[index];
    this.args = list;
    this.#site = site;
    this.#self = self;
  }

  get target(): unknown {
    if (!this.#site.info.lazyThis) return this.#self;
    try {
      return (this.#self as () => unknown)();
    } catch {
      return undefined; // before super()
    }
  }

  get state(): unknown {
    const { advice, states } = this.#site;
    const owner = advice.per === "object" || advice.per === "class" ? this.#owner(advice.per) : advice;
    if (!states.has(owner)) states.set(owner, advice.state?.());
    return states.get(owner);
  }

  /** A function with no `this` stands in for its object and its class. */
  #owner(per: "object" | "class"): object {
    const { target } = this;
    if (!isObject(target) || target === globalThis) return this.#site;
    const prototype: unknown = per === "class" && typeof target !== "function" && Object.getPrototypeOf(target);
    return isObject(prototype) && prototype !== Object.prototype ? prototype.constructor : target;
  }

  /** `around` gets its own, which works detached too. */
  proceed(_args?: readonly unknown[]): unknown {
    throw new TypeError("log-weaver: only around advice can proceed.");
  }

  start(): this {
    const { advice, info } = this.#site;
    const outcome = advice.before?.(this);
    if (isThenable(outcome)) {
      if (!info.async) {
        outcome.then(undefined, () => {}); // the error below is the one to see
        throw new TypeError(
          `log-weaver: before returned a promise, which ${info.method} cannot wait for. Make the function async, or the advice synchronous.`,
        );
      }
      this.pending = outcome;
    }
    return this;
  }

  /** These two give a promise if the advice does. */
  exiting(result: unknown): unknown {
    const { advice } = this.#site;
    return advice.afterReturning ? this.#finish(() => advice.afterReturning?.(this, result)) : advice.after?.(this);
  }

  throwing(error: unknown): unknown {
    const { advice } = this.#site;
    return advice.afterThrowing ? this.#finish(() => advice.afterThrowing?.(this, error)) : advice.after?.(this);
  }

  /** What an async function returns in place of `result`. */
  resolving(result: unknown): unknown {
    const { afterReturning, afterThrowing, after } = this.#site.advice;
    if (!afterReturning && !afterThrowing && !after) return result;
    const pass = (value: unknown): unknown => afterwards(this.exiting(value), () => value);
    return isThenable(result)
      ? Promise.resolve(result).then(pass, (error: unknown) => this.rejecting(error))
      : pass(result);
  }

  /** What an async function returns in place of throwing `error`. */
  rejecting(error: unknown): never {
    return afterwards(this.throwing(error), () => {
      throw error;
    }) as never;
  }

  /** Takes a call whose body is in a closure through all its advice. */
  surround(body: () => unknown, bodyWith: (args: readonly unknown[]) => unknown): unknown {
    const { advice, info } = this.#site;
    const run = (): unknown => {
      let result: unknown;
      try {
        if (advice.around) {
          this.proceed = (args = this.args) => {
            if (!Array.isArray(args)) throw new TypeError("log-weaver: proceed takes the arguments as one array.");
            return bodyWith(args);
          };
        }
        result = advice.around ? advice.around(this) : body();
      } catch (error) {
        if (info.async) return this.rejecting(error);
        this.throwing(error);
        throw error;
      }
      if (info.async) return this.resolving(result);
      this.exiting(result);
      return result;
    };
    return afterwards(this.start().pending, run);
  }

  /** Runs `after` once `first` is done, whether or not that fails. */
  #finish(first: () => unknown): unknown {
    const { advice, info } = this.#site;
    let outcome: unknown;
    try {
      outcome = first();
    } catch (error) {
      advice.after?.(this);
      throw error;
    }
    return info.async && isThenable(outcome)
      ? Promise.resolve(outcome).finally(() => advice.after?.(this))
      : advice.after?.(this);
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof (value as PromiseLike<unknown>).then === "function";
}

/** Runs `next` now, or once `outcome` is fulfilled if it is a promise. */
function afterwards(outcome: unknown, next: () => unknown): unknown {
  return isThenable(outcome) ? Promise.resolve(outcome).then(next) : next();
}
