import type { PinoLogger } from "./logger.js";

interface LevelEmitter extends PinoLogger {
  levelVal?: number;
  listeners(event: string): unknown[];
  on(event: string, listener: () => void): unknown;
  off(event: string, listener: () => void): unknown;
}

/** In pino's browser build these methods exist, and do nothing. */
export function announcesChanges(logger: PinoLogger): logger is LevelEmitter {
  return Array.isArray((logger as Partial<LevelEmitter>).listeners?.("level-change"));
}

/**
 * A child inherits from its parent by prototype: its level unless it has its own, and perhaps its listeners.
 * So a change may be announced by any ancestor, and an announcement may be about any relative.
 */
export function onLevelChange(logger: LevelEmitter, changed: () => void): () => void {
  let { level } = logger;
  const listener = (): void => {
    if (logger.level === level) return;
    level = logger.level;
    changed();
  };
  const lineage: LevelEmitter[] = [];
  for (let next = logger; next?.levelVal !== undefined; next = Object.getPrototypeOf(next)) lineage.unshift(next);
  for (const emitter of lineage) {
    if (!emitter.listeners("level-change").includes(listener)) emitter.on("level-change", listener);
  }
  return () => lineage.forEach((emitter) => emitter.off("level-change", listener));
}
