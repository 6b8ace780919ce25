import { originalPositionFor, TraceMap, type SourceMapInput } from "@jridgewell/trace-mapping";
import { structuredPatch } from "diff";
import type { Printed } from "../hosts/prepass.js";

/** The lines of a unified diff between two prints of one file. A body that only moves into a `try` is no change. */
export function difference(before: Printed, after: Printed, context: number): string[] {
  const { hunks } = structuredPatch("", "", tagged(before), tagged(after), "", "", { context, ignoreWhitespace: true });
  return hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
    ...lines.map((line) => line.replace(/\0.*$/, "")),
  ]);
}

/** Without indentation all closing braces look alike, so each is tagged with its place in the source. */
function tagged({ code, map }: Printed): string {
  const origins = new TraceMap(map as SourceMapInput);
  const lines = code.split("\n").map((text, index) => {
    if (!/^\s*}/.test(text)) return text;
    const { line, column } = originalPositionFor(origins, { line: index + 1, column: text.indexOf("}") });
    return `${text}\0${line}:${column}`;
  });
  return `${lines.join("\n")}\n`;
}
