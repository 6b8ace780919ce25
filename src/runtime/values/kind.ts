import { valueAt } from "./read.js";

/** What an object's class says about how to copy it. Told without `instanceof`, which fails across realms. */
export type Kind = [
  /** The names of its class and of those above it. */
  names: unknown[],
  /** The built-in `Symbol.toStringTag`, such as `Map` or `Promise`. */
  tag: unknown,
  /** A Node stream: a request, a response, a socket, a file. */
  isStream: unknown,
  /** The `toJSON`, or else the `toString`, that its class defines. */
  convert: unknown,
];

const kinds = new WeakMap<object, Kind>();

export function kindOf(object: object): Kind {
  const prototype: object = Object.getPrototypeOf(object) ?? Object.prototype;
  let kind = kinds.get(prototype);
  if (kind) return kind;
  const names: unknown[] = [];
  let root = prototype;
  for (let owner = prototype; owner && names.length < 64; owner = Object.getPrototypeOf(owner)) {
    names.push(valueAt((root = owner), "constructor", "name"));
  }
  const toString = valueAt(prototype, "toString");
  kind = [
    names,
    valueAt(prototype, Symbol.toStringTag),
    valueAt(prototype, "pipe") && valueAt(prototype, "on"),
    valueAt(prototype, "toJSON") ?? (toString !== valueAt(root, "toString") && toString),
  ];
  kinds.set(prototype, kind);
  return kind;
}
