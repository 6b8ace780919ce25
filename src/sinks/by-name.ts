/** One logger for all records, or a function that makes one for each logger name: a class's, or a module's. */
export type LoggerSource<T> = T | ((name: string) => T);

/** Gives a way to find the logger for a name. `wanted` tells the user what to pass, if `source` is no good. */
export function loggersByName<T>(
  source: LoggerSource<T>,
  isLogger: (value: object) => boolean,
  wanted: string,
): (name: string) => T {
  const passes = (value: unknown): value is T => Object(value) === value && isLogger(value as object);
  if (passes(source)) return () => source;
  if (typeof source !== "function") throw new TypeError(`log-weaver: ${wanted}.`);
  const made = new Map<string, T>();
  return (name) => {
    const known = made.get(name);
    if (known) return known;
    const logger: unknown = source(name);
    if (!passes(logger)) throw new TypeError(`${wanted}, but its function gave no logger for "${name}".`);
    made.set(name, logger);
    return logger;
  };
}
