import { LEVELS, type Level } from "../runtime/level.js";
import type { SinkOptions } from "../runtime/sink.js";

export interface CustomLevelOptions extends SinkOptions {
  /** For a logger with custom levels: its name for each of ours, such as `{ debug: "fine" }`. */
  levels?: Partial<Record<Level, string>>;
}

/** What loggers call each level, best first. */
const USUAL_NAMES: Record<Level, string[]> = {
  trace: ["trace", "silly", "debug"],
  debug: ["debug"],
  info: ["info"],
  warn: ["warn", "warning"],
  error: ["error"],
};

/** The logger's own name for each level. It throws if one has none, as those records would vanish unnoticed. */
export function levelNames(
  sink: string,
  logger: object,
  given: CustomLevelOptions["levels"] = {},
): Record<Level, string> {
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(USUAL_NAMES, key));
  if (unknown)
    throw new TypeError(`log-weaver: the keys of ${sink}'s levels are ${LEVELS.join(", ")}, not "${unknown}".`);
  const nameOf = (level: Level): string => {
    const chosen = given[level];
    const fallback = level === "trace" && given.debug ? [given.debug] : [];
    const names = chosen === undefined ? [...USUAL_NAMES[level], ...fallback] : [chosen];
    const name = names.find((candidate) => typeof Reflect.get(logger, candidate) === "function");
    if (name) return name;
    throw new TypeError(
      `log-weaver: the logger of ${sink} has no level "${names[0]}". Name one that it has: { levels: { ${level}: "…" } }.`,
    );
  };
  return Object.fromEntries(LEVELS.map((level) => [level, nameOf(level)])) as Record<Level, string>;
}
