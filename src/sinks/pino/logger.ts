/** The part of a pino logger that is used, beside its level methods. Fastify's `app.log` fits too. */
export interface PinoLogger {
  level: string;
  isLevelEnabled?(level: string): boolean;
  flush?(done?: () => void): void;
}

/** The key of one of pino's internal fields. Found by name, since `pino.symbols` are those of one copy of pino. */
export function internalKey(logger: PinoLogger, name: string): symbol | undefined {
  for (let holder: object | null = logger; holder; holder = Object.getPrototypeOf(holder)) {
    const key = Object.getOwnPropertySymbols(holder).find(({ description }) => description === `pino.${name}`);
    if (key) return key;
  }
}

/** Undefined in pino's browser build. */
export function internal<T>(logger: PinoLogger, name: string): T | undefined {
  const key = internalKey(logger, name);
  return key && (Reflect.get(logger, key) as T);
}
