import { formatRecord } from "../runtime/format.js";
import type { LogRecord } from "../runtime/record.js";

const MAX_LINES = 50;
const MAX_WIDTH = 200;
const MAX_DEPTH = 12;

const HEADING = "Calls that led here:";
const GUTTER = "  | ";
/** Found by its text, because a message gets copied into other errors and into records. */
const HISTORY = new RegExp(`\\n\\n${HEADING}(?:\\n {2}\\| .*)*`, "g");

/**
 * The last 50 records as text, one on a line, indented by the calls that were running.
 *
 * @example
 * console.log(formatCalls(records));
 * // entering Orders.place id=7
 * //   entering Stock.take id=7
 */
export function formatCalls(records: readonly LogRecord[]): string {
  const skipped = Math.max(records.length - MAX_LINES, 0);
  const depths = depthsOf(records).slice(skipped);
  const least = Math.min(...depths);
  const lines = records.slice(skipped).map((record, index) => {
    const indent = "  ".repeat(Math.min((depths[index] ?? 0) - least, MAX_DEPTH));
    const line = formatRecord(withoutHistories(record));
    return indent + (line.length > MAX_WIDTH ? `${line.slice(0, MAX_WIDTH - 1).replace(/\p{Cs}$/u, "")}…` : line);
  });
  return [...(skipped ? [`… ${skipped} earlier ${skipped > 1 ? "records" : "record"}`] : []), ...lines].join("\n");
}

/** What is put after an error's message. Empty if nothing was called. */
export function historyOf(records: readonly LogRecord[]): string {
  return records.length ? `\n\n${HEADING}\n${formatCalls(records).replace(/^/gm, GUTTER)}` : "";
}

export function withoutHistory(text: string): string {
  return text.replace(HISTORY, "");
}

/** An error that is thrown again would otherwise bring its last history into the next. */
function withoutHistories(record: LogRecord): LogRecord {
  const text = JSON.stringify(record);
  if (!text.includes(HEADING)) return record;
  return JSON.parse(text, (_key, value: unknown) => (typeof value === "string" ? withoutHistory(value) : value));
}

/** Only a call whose end is recorded holds others: `LogEntering` alone would indent all that follows it. */
function depthsOf(records: readonly LogRecord[]): number[] {
  const ending = new Set(records.filter(({ event }) => event !== "entering").map(({ callId }) => callId));
  const running = new Map<number, number>();
  return records.map(({ event, callId, parentId }) => {
    const parent = parentId === undefined ? undefined : running.get(parentId);
    const depth = running.get(callId) ?? (parent === undefined ? running.size : parent + 1);
    if (event !== "entering") running.delete(callId);
    else if (ending.has(callId)) running.set(callId, depth);
    return depth;
  });
}
