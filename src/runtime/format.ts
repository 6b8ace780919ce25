import type { LogRecord } from "./record.js";

/** Wraps text in the terminal style with this SGR code, or leaves it be. */
export type Paint = (code: number, text: string) => string;

export const noPaint: Paint = (_code, text) => text;

const BOLD = 1;
export const DIM = 2;

/** Writes as escapes the characters that could end a line, steer a terminal or reorder text. */
export function escapeControls(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, (character) =>
    character === "\n" ? "\\n" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function formatElapsed(milliseconds: number): string {
  return `${milliseconds.toFixed(milliseconds < 10 ? 2 : 0)}ms`;
}

/** `Class.method`, or `module.function`. Not escaped. */
export function qualifiedName(record: Pick<LogRecord, "logger" | "className" | "method">): string {
  return `${record.className ?? record.logger}.${record.method}`;
}

/**
 * A record as one line, without its time and level. Control characters are escaped, and stacks left out.
 *
 * @example
 * formatRecord(record); // exiting Orders.place id=7 result="done" 0.12ms
 */
export function formatRecord(record: LogRecord, paint: Paint = noPaint): string {
  const { event, args, result, error, elapsedMs, message, tags, context, traceId } = record;
  const pairs = (fields: object = {}): string[] =>
    Object.entries(fields).map(([name, value]) =>
      escapeControls(`${name}=${JSON.stringify(value, value === error ? withoutStack : undefined)}`),
    );
  return [
    event.padEnd(8),
    paint(BOLD, escapeControls(qualifiedName(record))),
    ...(message ? [escapeControls(message)] : []),
    ...pairs(args),
    ...pairs(event === "throwing" ? { error } : result === undefined ? {} : { result }),
    ...[
      ...(elapsedMs === undefined ? [] : [formatElapsed(elapsedMs)]),
      ...pairs(tags),
      ...pairs(context),
      ...pairs(traceId ? { traceId } : {}),
    ].map((text) => paint(DIM, text)),
  ].join(" ");
}

function withoutStack(key: string, value: unknown): unknown {
  return key === "stack" ? undefined : value;
}
