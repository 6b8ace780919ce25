/** A decorator for a class or a member, under standard and under experimental decorators. */
export interface Decorator {
  (value: unknown, context: { readonly kind: string; readonly name: unknown }): void;
  (target: object, key: string | symbol, descriptor?: unknown): void;
  // Not a constructor type, which a class with a private constructor would not match.
  (target: { readonly prototype: unknown }): void;
}

/** Tells `@Annotation`, which is called with what it decorates, from `@Annotation(…)`, which is called with options. */
export function isDecorating([first, second]: unknown[]): boolean {
  if (typeof first === "function") return true;
  if (typeof second === "object" && second !== null) return "kind" in second && "addInitializer" in second;
  return typeof first === "object" && (typeof second === "string" || typeof second === "symbol");
}
