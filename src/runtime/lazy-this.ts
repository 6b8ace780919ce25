/** Where `this` may not exist yet, woven code passes a function that reads it. Before `super()`, this gives undefined. */
export function readThis(read: unknown): unknown {
  try {
    return (read as () => unknown)();
  } catch {
    return undefined;
  }
}
