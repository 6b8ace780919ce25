/* Gets a history into the test runner's report. */
import type { LogRecord } from "../runtime/record.js";
import { historyOf, withoutHistory } from "./history.js";

/**
 * Puts the history in an error, in place of any that it has. Vitest reports an error's message, and node:test
 * its stack, so both get it.
 *
 * @returns False if what was thrown is no error, or cannot be changed.
 */
export function attachHistory(error: unknown, records: readonly LogRecord[]): boolean {
  try {
    if (!isError(error)) return false;
    // The stack is read first, as the engine may only now write the message into it.
    const { stack, message } = error;
    const history = historyOf(records);
    const plain = withoutHistory(message);
    if (plain + history === message) return true;
    if (!overwrite(error, "message", plain + history)) return false;
    return typeof stack !== "string" || overwrite(error, "stack", insert(history, withoutHistory(stack), plain));
  } catch {
    return false; // a getter or a proxy that throws must not replace the failure
  }
}

function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";
}

/** Defined rather than assigned, since a DOMException's message has only a getter. */
function overwrite(error: Error, key: string, value: string): boolean {
  const isData = "value" in (Object.getOwnPropertyDescriptor(error, key) ?? {});
  return Reflect.defineProperty(error, key, isData ? { value } : { value, writable: true, configurable: true });
}

/** After the message, which may itself hold lines that look like frames, and before the frames. */
function insert(history: string, stack: string, message: string): string {
  const start = stack.indexOf(message);
  const from = start < 0 ? 0 : start + message.length;
  const offset = stack.slice(from).search(/\n\s+at /);
  const index = offset < 0 ? stack.length : from + offset;
  return stack.slice(0, index) + history + stack.slice(index);
}

// Taken now, before a test can fake it.
const later = globalThis.setTimeout;

/** By the source text of the function that failed. */
const unprinted = new Map<string, string>();

/**
 * Writes the history to the console, for a failure that cannot carry it. That waits for the next turn of the
 * event loop, so that of the many failing runs that shrink a case, only the last is shown.
 */
export function printHistory(fn: () => unknown, records: readonly LogRecord[]): void {
  if (!records.length) return;
  if (!unprinted.size) later(print);
  unprinted.set(Function.prototype.toString.call(fn), historyOf(records));
}

function print(): void {
  const histories = [...unprinted.values()];
  unprinted.clear();
  for (const history of histories)
    console.error("%s", `log-weaver: recordCalls failed with a value that cannot carry its history.${history}`);
}
