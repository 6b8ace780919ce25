/*
 * For woven TypeScript that is yet to be type-checked. In `const _result = { kind: "a" }` the literal loses
 * the function's return type as its context. As the argument of a generic function it keeps it.
 */
import type { MaybeCall } from "./promises.js";

/** `return _exiting(_call, { kind: "a" })` */
export function exiting<T>(call: MaybeCall, result: T): T {
  if (call) call.exiting(result);
  return result;
}

let held: unknown;

/** `return _first(_hold({ kind: "a" }), (_result = _release()))` stands for `return (_result = { kind: "a" })`. */
export function hold<T>(value: T): T {
  return (held = value);
}

export function release(): unknown {
  const value = held;
  held = undefined;
  return value;
}

export function first<T>(value: T, _second: unknown): T {
  return value;
}

/** `follow(call, value)`, for a `call` that is made only if the value that `hold` took is worth following. */
export function following<T>(value: T, call: MaybeCall, follow: (call: MaybeCall, value: T) => T): T {
  return follow(call, value);
}
