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

/** A parameter list that is checked where it was first written. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- gives the copied parameters a type, where they had theirs from context
type Bind = (...args: any[]) => unknown[];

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
    return new AdvisedCall(site, self, args).start();
  }

  /**
   * Makes a call whose body is in a closure.
   *
   * @param bound The values of the names that the parameters bind, which `body` takes, followed by `arguments`.
   * @param bind Gives `bound` for other arguments, if the parameters are more than plain names.
   */
  around<Bound extends unknown[], Result>(
    self: unknown,
    args: ArrayLike<unknown>,
    bound: [...Bound],
    body: (...values: [...Bound, IArguments]) => Result,
    bind?: Bind,
  ): Result {
    const run = body as (...values: unknown[]) => unknown;
    const proceed = (others: readonly unknown[]): unknown => {
      if (others.length === args.length && others.every((value, index) => Object.is(value, args[index])))
        return run(...bound, args);
      return run(...(bind ? bind(...others) : bound.map((_value, index) => others[index])), argumentsOf(...others));
    };
    return new AdvisedCall(this.#resolved ?? this.#resolve(), self, args).surround(
      () => run(...bound, args),
      proceed,
    ) as Result;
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

function argumentsOf(..._values: unknown[]): IArguments {
  // eslint-disable-next-line prefer-rest-params -- the real object is what is wanted
  return arguments;
}

/** For woven code: one aspect on one function. */
export function aspectSite(aspect: () => unknown, info: AspectSiteInfo): AspectSite {
  return new AspectSite(aspect, info);
}
