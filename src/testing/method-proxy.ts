/** Gives what stands in for a function that is read from the object. It must give the same each time. */
type Replace = (key: string | symbol, value: unknown) => unknown;

/**
 * A proxy whose reads go through `replace`. Getters and setters run on the object itself, where its
 * private fields and internal slots are.
 */
export function methodProxy<T extends object>(object: T, replace: Replace): T {
  const front = frontOf(object, replace);
  const fixed = (key: string | symbol): PropertyDescriptor | undefined => {
    const descriptor = Reflect.getOwnPropertyDescriptor(front, key);
    return isFixed(descriptor) ? descriptor : undefined;
  };
  const onBoth = (change: (target: object) => boolean): boolean =>
    change(object) && (front === object || change(front));
  return new Proxy(front, {
    get: (_front, key) => (fixed(key) ?? { value: replace(key, Reflect.get(object, key)) }).value,
    set: (_front, key, value) => Reflect.set(object, key, value),
    has: (_front, key) => Reflect.has(object, key),
    ownKeys: () => Reflect.ownKeys(object),
    getOwnPropertyDescriptor: (_front, key) => fixed(key) ?? Reflect.getOwnPropertyDescriptor(object, key),
    defineProperty: (_front, key, descriptor) => onBoth((target) => Reflect.defineProperty(target, key, descriptor)),
    deleteProperty: (_front, key) => onBoth((target) => Reflect.deleteProperty(target, key)),
  });
}

/** A proxy must give a frozen property exactly as its target has it. So for frozen methods, the target is a copy. */
function frontOf<T extends object>(object: T, replace: Replace): T {
  const descriptors: Record<string | symbol, PropertyDescriptor> = Object.getOwnPropertyDescriptors(object);
  let isCopied = false;
  for (const key of Reflect.ownKeys(descriptors)) {
    const descriptor = descriptors[key];
    if (!isFixed(descriptor) || typeof descriptor.value !== "function") continue;
    descriptor.value = replace(key, descriptor.value);
    isCopied = true;
  }
  if (!isCopied || typeof object === "function") return object;
  const copy = Object.setPrototypeOf(Array.isArray(object) ? [] : {}, Object.getPrototypeOf(object));
  Object.defineProperties(copy, descriptors);
  return Object.isExtensible(object) ? copy : Object.preventExtensions(copy);
}

function isFixed(descriptor: PropertyDescriptor | undefined): descriptor is PropertyDescriptor {
  return descriptor?.configurable === false && descriptor.writable === false;
}
