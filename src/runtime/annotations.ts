import type { LogOptions } from "./annotation-options.js";
import type { TraceOptions } from "./context.js";
import { isDecorating, type Decorator } from "./decorator.js";
import { warnOnce } from "./warning.js";

/** Written bare, or with the names to log and then options. */
export interface LogAnnotation extends Decorator {
  (...names: string[]): Decorator;
  (...namesThenOptions: [...names: string[], options: LogOptions]): Decorator;
  (names: readonly string[], options?: LogOptions): Decorator;
}

/** The bare form comes first, or a decorated field would be taken for a call with no options. */
export type TraceAnnotation = Decorator & ((options?: TraceOptions) => Decorator);

export interface ParameterAnnotation {
  (target: object, key: string | symbol | undefined, index: number): void;
  (): ParameterAnnotation;
}

/** The plugin removes every annotation, so this runs only where the plugin is not set up. It changes nothing. */
function unwoven(...args: unknown[]): unknown {
  warnOnce(
    'an annotation ran without being woven, so it logs nothing. Add "log-weaver/babel" to your Babel plugins, ' +
      'or the plugin for your bundler, such as "log-weaver/vite", and import annotations straight from "log-weaver".',
  );
  return isDecorating(args) ? undefined : () => {};
}

/**
 * Logs each call as it starts, at debug.
 *
 * @example
 * ```ts
 * class Orders {
 *   @LogEntering("order.id") place(order: Order) {}
 * }
 * ```
 */
export const LogEntering = unwoven as LogAnnotation;

/**
 * Logs each call as it ends, with its result or error and its time, at debug.
 *
 * @example
 * ```ts
 * class Customers {
 *   @LogExiting({ level: "info", message: "deleted customer {customer.id}" }) remove(customer: Customer) {}
 * }
 * ```
 */
export const LogExiting = unwoven as LogAnnotation;

/**
 * Logs each call as it starts and as it ends, at debug. On a class, it covers every method.
 *
 * @example
 * ```ts
 * class Orders {
 *   @LogEnteringAndExiting("order", "this") place(order: Order) {}
 * }
 * ```
 */
export const LogEnteringAndExiting = unwoven as LogAnnotation;

/**
 * Logs the errors that leave a function, at error. Beside another annotation, it takes that event over.
 *
 * @example
 * ```ts
 * class Orders {
 *   @LogThrowing("id", { ignore: [NotFound] }) find(id: string) {}
 * }
 * ```
 */
export const LogThrowing = unwoven as LogAnnotation;

/**
 * Exempts a method or a class from class-wide log annotations and from rules.
 *
 * @example
 * ```ts
 * @LogEnteringAndExiting
 * class Orders {
 *   @NoLog isOpen() {}
 * }
 * ```
 */
export const NoLog = unwoven as Decorator & (() => Decorator);

/**
 * Adds a parameter to the logged ones. TypeScript allows it under `experimentalDecorators`; elsewhere write it in a comment.
 *
 * @example
 * ```ts
 * class Orders {
 *   @LogEntering cancel(@LogValue id: string, reason: string) {}
 * }
 * ```
 */
export const LogValue = unwoven as ParameterAnnotation;

/**
 * Gives the call, and everything below it, one trace id: the one in force, or else a new one.
 *
 * @example
 * ```ts
 * class Jobs {
 *   @Trace({ fresh: true }) async run(job: Job) {}
 * }
 * ```
 */
export const Trace = unwoven as TraceAnnotation;
