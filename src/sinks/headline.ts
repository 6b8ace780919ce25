import { escapeControls, qualifiedName } from "../runtime/format.js";
import type { LogRecord } from "../runtime/record.js";

/**
 * The text of a record for a logger that takes its values as fields: its message, or `exiting Orders.place`.
 * It is escaped even for a JSON logger, because pretty-printers show it raw.
 */
export function headline(record: LogRecord): string {
  return escapeControls(record.message ?? `${record.event} ${qualifiedName(record)}`);
}
