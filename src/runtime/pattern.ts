/** A test for whole names, in which `*` stands for any text and all else for itself. */
export function namePattern(pattern: string, flags?: string): RegExp {
  return RegExp(`^${pattern.replace(/[$()+.?[\\\]^{|}]/g, "\\$&").replace(/\*+/g, ".*")}$`, flags);
}
