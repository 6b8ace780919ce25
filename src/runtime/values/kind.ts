import { describe, valueAt } from "./read.js";

/** What an object's class says about how to copy it. Told without `instanceof`, which fails across realms. */
export interface Kind {
  /** Its constructor's name. */
  name: string;
  /** The built-in `Symbol.toStringTag`, such as `Map` or `Promise`. */
  tag: unknown;
  /** The names of its class and of those above it. */
  names: unknown[];
  isError: boolean;
  /** A Node stream: a request, a response, a socket, a file. */
  isStream: boolean;
  /** The `toJSON`, or else the `toString`, that its class defines. */
  convert: (() => unknown) | undefined;
}

const kinds = new WeakMap<object, Kind>();

export function kindOf(object: object): Kind {
  const prototype: object = Object.getPrototypeOf(object) ?? Object.prototype;
  let kind = kinds.get(prototype);
  if (!kind) kinds.set(prototype, (kind = classify(prototype)));
  return kind;
}

function classify(prototype: object): Kind {
  const method = (key: string): (() => unknown) | undefined => {
    const value: unknown = describe(prototype, key)?.value;
    return typeof value === "function" ? (value as () => unknown) : undefined;
  };
  const names: unknown[] = [];
  let root = prototype;
  for (let owner = prototype; owner && names.length < 64; owner = Object.getPrototypeOf(owner)) {
    names.push(valueAt((root = owner), "constructor", "name"));
  }
  const toString = method("toString");
  return {
    name: typeof names[0] === "string" ? names[0] : "",
    tag: describe(prototype, Symbol.toStringTag)?.value,
    names,
    isError: names.includes("Error"),
    isStream: !!(method("pipe") && method("on")),
    convert: method("toJSON") ?? (toString === valueAt(root, "toString") ? undefined : toString),
  };
}
