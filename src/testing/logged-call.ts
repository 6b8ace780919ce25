/* What the plugin weaves into a function's body, done from outside it. */
import { resolving, settling, type MaybeCall } from "../runtime/promises.js";

/** Runs `body`, which calls `fn`, and reports its outcome to the call that `enter` starts. */
export function loggedCall(fn: object, enter: () => MaybeCall, body: () => unknown, settle: boolean): unknown {
  const kind: unknown = Reflect.get(fn, Symbol.toStringTag);
  if (kind === "GeneratorFunction") return loggedGenerator(enter, body() as Generator);
  if (kind === "AsyncGeneratorFunction") return loggedAsyncGenerator(enter, body() as AsyncGenerator);
  const call = enter();
  if (!call) return body();
  let result: unknown;
  try {
    result = body();
  } catch (error) {
    call.throwing(error);
    throw error;
  }
  if (kind === "AsyncFunction") return Promise.resolve(resolving(call, result));
  if (settle) return settling(call, result);
  call.exiting(result);
  return result;
}

/** A generator's call starts at its first step, and also ends when its consumer stops early. */
function* loggedGenerator(enter: () => MaybeCall, steps: Generator): Generator {
  let call = enter();
  let result: unknown;
  try {
    return (result = yield* steps);
  } catch (error) {
    if (call) call.throwing(error);
    call = undefined;
    throw error;
  } finally {
    if (call) call.exiting(result);
  }
}

async function* loggedAsyncGenerator(enter: () => MaybeCall, steps: AsyncGenerator): AsyncGenerator {
  let call = enter();
  let result: unknown;
  try {
    return (result = yield* steps);
  } catch (error) {
    if (call) call.throwing(error);
    call = undefined;
    throw error;
  } finally {
    if (call) call.exiting(result);
  }
}
