import type { Decorator } from "../decorator.js";

/** One call of a function, as advice sees it. */
export interface AspectCall<Options = unknown, State = unknown> {
  /** Undefined for a function that belongs to no class. */
  readonly className: string | undefined;
  readonly method: string;
  /** As they were passed. To give the body others, `around` hands them to `proceed`. */
  readonly args: unknown[];
  /** The function's `this`. Undefined in a derived constructor until `super()` has run. */
  readonly target: unknown;
  /** What the annotation was given; an empty object when it is bare. */
  readonly options: Options;
  /** The instance that the aspect's `state` made for this object, class or process. */
  readonly state: State;
}

export interface AroundCall<Options = unknown, State = unknown> extends AspectCall<Options, State> {
  /** Runs the function's body, with other arguments if they are given. It may be called any number of times. */
  proceed(args?: readonly unknown[]): unknown;
}

/**
 * Advice runs in the order `before`, `around`, `afterReturning` or `afterThrowing`, `after`. Any of it may throw.
 * On an async function it may be async too, and the after-advice sees the settled outcome.
 */
export interface Advice<Options = unknown, State = unknown> {
  /** Makes the aspect's state, when it is first read. */
  state?(): State;
  /** What has one state of its own. By default `process`. */
  per?: "object" | "class" | "process";
  /** If it throws, the body and this aspect's other advice do not run. */
  before?(call: AspectCall<Options, State>): unknown;
  /** What it returns, the function returns. */
  around?(call: AroundCall<Options, State>): unknown;
  afterReturning?(call: AspectCall<Options, State>, result: unknown): unknown;
  afterThrowing?(call: AspectCall<Options, State>, error: unknown): unknown;
  after?(call: AspectCall<Options, State>): unknown;
}

/** An annotation. It may be written bare unless some of its options are required. */
export type Aspect<Options = unknown> =
  Record<never, never> extends Options
    ? Decorator & ((options?: Options) => Decorator)
    : (options: Options) => Decorator;

/** What sites share of one aspect. */
export interface Definition {
  advice: Advice;
  states: WeakMap<object, unknown>;
}

const DEFINITION = /* @__PURE__ */ Symbol.for("log-weaver.aspect");

/**
 * Makes an annotation that weaves your own code into a function. Name it in the plugin's `aspects` option.
 *
 * @example
 * export const RequireRole = defineAspect<{ role: string }>({
 *   before({ options }) {
 *     if (!currentUser().roles.includes(options.role)) throw new Forbidden();
 *   },
 * });
 */
export function defineAspect<Options = Record<string, unknown>, State = undefined>(
  advice: Advice<Options, State>,
): Aspect<Options> {
  checkAdvice(advice);
  // Woven code never calls this. A check that was skipped would be worse than a crash.
  const unwoven = (): never => {
    throw new Error(
      "log-weaver: an aspect was used without being woven, so its advice would not run. Compile this file with " +
        'the log-weaver plugin, and name the aspect in its options: { aspects: ["Name"] }.',
    );
  };
  const definition: Definition = { advice: advice as Advice, states: new WeakMap() };
  return Object.assign(unwoven, { [DEFINITION]: definition }) as Aspect<Options>;
}

export function definitionOf(aspect: unknown): Definition | undefined {
  return (aspect as { [DEFINITION]?: Definition } | undefined)?.[DEFINITION];
}

function checkAdvice(advice: object): void {
  const kinds = ["before", "around", "afterReturning", "afterThrowing", "after"];
  const fail = (problem: string): never => {
    throw new TypeError(`log-weaver: defineAspect ${problem}.`);
  };
  if (typeof advice !== "object" || !kinds.some((kind) => advice && kind in advice))
    fail(`needs at least one of ${kinds.join(", ")}`);
  for (const [name, value] of Object.entries(advice)) {
    if (value === undefined) continue;
    if (name === "per") {
      if (!["object", "class", "process"].includes(value))
        fail(`takes per: "object", "class" or "process", not "${value}"`);
    } else if (!kinds.includes(name) && name !== "state")
      fail(`has no "${name}". Use ${kinds.join(", ")}, state or per`);
    else if (typeof value !== "function") fail(`needs a function for ${name}`);
  }
  if ("per" in advice && advice.per && !("state" in advice)) fail("has per, but no state function to make the state");
}
