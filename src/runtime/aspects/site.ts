import { AdvisedCall } from "./call.js";
import { definitionOf, type Definition } from "./aspect.js";

/** What the plugin knows of one function with an aspect. Woven code gets published, so fields are only ever added. */
export interface AspectSiteInfo {
  className?: string;
  method: string;
  options?: () => unknown;
  async?: boolean;
  /** `this` may not exist yet, so it is passed as a function that reads it. */
  lazyThis?: boolean;
}

/** A site once its aspect and options are read, which waits for the first call: they may be declared after it. */
export interface Resolved extends Definition {
  info: AspectSiteInfo;
  options: unknown;
}

/**
 * Gives the values of the names that the parameters bind, for new arguments. It is told which arguments
 * changed, and the values so far, so that it evaluates no other default or pattern again.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the parameters are checked where they were first written
type Rebind = (args: any, changed: (index?: number) => boolean, ...bound: any[]) => unknown[];

export class AspectSite {
  readonly #aspect: () => unknown;
  readonly #info: AspectSiteInfo;
  #resolved: Resolved | undefined;

  constructor(aspect: () => unknown, info: AspectSiteInfo) {
    this.#aspect = aspect;
    this.#info = info;
  }

  /** Starts a call whose body stays in place. */
  before(self: unknown, args: ArrayLike<unknown>): AdvisedCall {
    const site = this.#resolved ?? this.#resolve();
    if (site.advice.around) {
      throw this.#error(
        "has around advice, but was woven without it. That is so on generators and constructors, and where the plugin's entry says around: false",
      );
    }
    return new AdvisedCall(site, self, toList(args)).start();
  }

  /**
   * Makes a call whose body is in a closure.
   *
   * @param bound The values of the names that the parameters bind, which `body` takes, followed by `arguments`.
   * @param rebind Given if the parameters are more than plain names.
   */
  around<Bound extends unknown[], Result>(
    self: unknown,
    args: ArrayLike<unknown>,
    bound: [...Bound],
    body: (...values: [...Bound, IArguments]) => Result,
    rebind?: Rebind,
  ): Result {
    const run = body as (...values: unknown[]) => unknown;
    const passed = toList(args);
    let runs = 0;
    return new AdvisedCall(this.#resolved ?? this.#resolve(), self, toList(args)).surround((given) => {
      if (!given) return run(...bound, args);
      const changed = (index?: number): boolean =>
        index === undefined
          ? given.length !== passed.length || given.some((_value, each) => changed(each))
          : !Object.is(given[index], passed[index]);
      if (!runs++ && !changed()) return run(...bound, args);
      // A later run has its own `arguments` and rest array, and does not see what the first did to them.
      const values = rebind ? rebind(given, changed, ...bound) : bound.map((_value, index) => given[index]);
      return run(...values, argumentsOf(...given));
    }) as Result;
  }

  #resolve(): Resolved {
    const definition = definitionOf(this.#aspect());
    if (!definition) throw this.#error("was not made by defineAspect, or its module has not run yet");
    const info = this.#info;
    return (this.#resolved = { ...definition, info, options: info.options ? info.options() : {} });
  }

  #error(problem: string): Error {
    const { className, method } = this.#info;
    return new TypeError(`log-weaver: the aspect on ${className ? `${className}.` : ""}${method} ${problem}.`);
  }
}

/** Several times faster than `Array.from`. */
function toList(args: ArrayLike<unknown>): unknown[] {
  const list = new Array<unknown>(args.length);
  for (let index = 0; index < list.length; index++) list[index] = args[index];
  return list;
}

function argumentsOf(..._values: unknown[]): IArguments {
  // eslint-disable-next-line prefer-rest-params -- the real object is what is wanted
  return arguments;
}

/**
 * For woven code: one aspect on one function.
 *
 * @example
 * const site = aspectSite(() => RequireRole, { className: "Orders", method: "cancel", options: () => ({ role }) });
 */
export function aspectSite(aspect: () => unknown, info: AspectSiteInfo): AspectSite {
  return new AspectSite(aspect, info);
}
