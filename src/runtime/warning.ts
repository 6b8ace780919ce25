import { state } from "./state.js";

/**
 * Tells the user of a fault in the logging itself, once for each `subject` in a process.
 * An object as the subject is held weakly.
 */
export function warnOnce(text: string, subject?: object): void {
  const told: { has(key: unknown): boolean; add(key: unknown): unknown } = subject ? state.toldOf : state.told;
  if (told.has(subject ?? text)) return;
  told.add(subject ?? text);
  try {
    console.warn(`log-weaver: ${text}`);
  } catch {
    // A console that throws leaves nowhere to report to, and the caller must not pay for it.
  }
}
