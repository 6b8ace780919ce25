export function isObject(value: unknown): value is object {
  return Object(value) === value;
}

/** The descriptor that `object[key]` would use. Only a proxy can make this throw. */
export function describe(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  // Counted, because a proxy can give a prototype chain with no end.
  for (let owner = object, steps = 64; owner && steps--; owner = Object.getPrototypeOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key);
    if (descriptor) return descriptor;
  }
}

/**
 * The value at a path such as `order.id`. It never throws, and runs none of the user's getters.
 * The engine's own, such as a Map's `size`, are run.
 */
export function read(root: unknown, ...path: PropertyKey[]): unknown {
  let value = root;
  try {
    for (const key of path) {
      if (value == null) return undefined;
      const descriptor = describe(Object(value), key);
      const getter = descriptor?.get;
      // A bound function prints as native code too.
      if (getter && !/^(?!bound )[^{]*{\s*\[native code]/.test(getter.name + getter)) return "[Getter]";
      value = getter ? getter.call(value) : descriptor?.value;
    }
    return value;
  } catch {
    return "[Unreadable]";
  }
}
