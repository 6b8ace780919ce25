import { escapeControls, qualifiedName } from "../runtime/format.js";
import type { LogEvent, LogRecord } from "../runtime/record.js";

/** By class or module, then by method. Building and escaping the text anew would be most of what a sink costs. */
const known = /* @__PURE__ */ new Map<string, Map<string, Record<LogEvent, string>>>();

/** Generated code can make names without end, so the cache starts anew past this many. */
const MAX_KNOWN = 10_000;
let count = 0;

/**
 * The text of a record for a logger that takes its values as fields: its message, or `exiting Orders.place`.
 * It is escaped even for a JSON logger, because pretty-printers show it raw.
 */
export function headline(record: LogRecord): string {
  if (record.message !== undefined) return escapeControls(record.message);
  const owner = record.className ?? record.logger;
  return (known.get(owner)?.get(record.method) ?? remember(owner, record))[record.event];
}

function remember(owner: string, record: LogRecord): Record<LogEvent, string> {
  if (++count % MAX_KNOWN === 0) known.clear();
  const name = escapeControls(qualifiedName(record));
  // Joined, because `+` would give a rope, which is slower to read each time.
  const text = (event: LogEvent): string => [event, name].join(" ");
  const texts = {
    entering: text("entering"),
    exiting: text("exiting"),
    throwing: text("throwing"),
    slow: text("slow"),
  };
  known.set(owner, (known.get(owner) ?? new Map()).set(record.method, texts));
  return texts;
}
