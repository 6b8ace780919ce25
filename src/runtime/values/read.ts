export function isObject(value: unknown): value is object {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

/** The descriptor that `object[key]` would use. Only a proxy can make this throw. */
export function describe(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  // Counted, because a proxy can give a prototype chain with no end.
  for (let owner = object, steps = 64; owner && steps--; owner = Object.getPrototypeOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key);
    if (descriptor) return descriptor;
  }
}

export const GETTER = "[Getter]";

/** `object[key]`, without running any of the user's code. The engine's own getters, such as a Map's `size`, are run. */
export function read(object: object, key: PropertyKey): unknown {
  const descriptor = describe(object, key);
  const getter = descriptor?.get;
  if (!getter) return descriptor?.value;
  const builtIn =
    !getter.name.startsWith("bound ") && /\[native code]\s*}$/.test(Function.prototype.toString.call(getter));
  return builtIn ? getter.call(object) : GETTER;
}

/** For woven code: the value at a path such as `order.id`. It runs no getter and never throws. */
export function valueAt(root: unknown, ...path: string[]): unknown {
  let value = root;
  try {
    for (const key of path) {
      if (value === undefined || value === null) return undefined;
      if (value !== GETTER) value = read(Object(value), key);
    }
    return value;
  } catch {
    return "[Unreadable]";
  }
}
