import type { Snapshot, SnapshotFields } from "../record.js";
import { state } from "../state.js";
import { kindOf, type Kind } from "./kind.js";
import { extendPath, hide, maskText, visibleTail, type Mask } from "./mask.js";
import { GETTER, isObject, read } from "./read.js";

export interface Limits {
  /** How many objects deep a value is copied. */
  depth: number;
  /** How many items or fields of one object are copied. */
  width: number;
  /** How many characters of one string are copied. */
  string: number;
  /** About how many bytes the values of one record take as JSON. */
  total: number;
}

export const DEFAULT_LIMITS: Limits = { depth: 6, width: 100, string: 4000, total: 56_000 };

/** The part of `total` that each field of a record may take, so that none crowds out another. */
export const SHARES = { args: 0.35, outcome: 0.35, context: 0.1, tags: 0.1, message: 0.1 };

const CUT = "…";

/** Text that needs no masking, and takes one byte a character as JSON. */
const PLAIN_TEXT = /^(?!.*bearer)[ !#-9;<>-[\]-~]*$/i;

/** One walk over values, with the bytes that it may still spend. */
export class Copier {
  readonly #limits = state.settings?.limits ?? DEFAULT_LIMITS;
  readonly #masks: Mask[];
  #ancestors: object[] | undefined;
  left: number;

  constructor(share: number, masks = state.settings?.masks ?? []) {
    this.left = this.#limits.total * share;
    this.#masks = masks;
  }

  /** `path` leads to the value, and is kept up only when there are masks to compare it with. */
  copy(value: unknown, path = "."): Snapshot {
    if (typeof value === "string") return this.text(value);
    this.left -= typeof value === "number" && value !== (value | 0) ? 26 : 12;
    if (typeof value === "number") return Number.isFinite(value) ? value : `${value}`;
    if (value === undefined || value === null || typeof value === "boolean") return value;
    if (!isObject(value)) return this.text(typeof value === "bigint" ? `${value}n` : String(value));

    const ancestors = (this.#ancestors ??= []);
    if (ancestors.includes(value)) return "[Circular]";
    const depth = ancestors.push(value);
    try {
      return this.#object(value, path, depth > this.#limits.depth);
    } catch {
      return "[Unreadable]";
    } finally {
      ancestors.pop();
    }
  }

  text(whole: string): string {
    const room = Math.max(Math.min(this.#limits.string, this.left), 20);
    let text = whole;
    if (whole.length > room || !PLAIN_TEXT.test(whole)) {
      // Masked with some of what follows the cut, which may be what shows that a secret is one.
      const start = whole.slice(0, room + 500);
      const masked = maskText(start);
      text = masked.slice(0, room);
      if (jsonBytes(text) > this.left) text = text.slice(0, Math.max(this.left / 6, 20));
      if (text !== masked || start.length < whole.length) text += `${CUT} (${whole.length} characters)`;
      this.left -= jsonBytes(text) - text.length;
    }
    this.left -= text.length + 3;
    return text;
  }

  #object(object: object, path: string, tooDeep: boolean): Snapshot {
    if (typeof object === "function") return this.#label("Function", read(object, "name"));
    const kind = kindOf(object);
    const { name, tag } = kind;
    if (ArrayBuffer.isView(object) || tag === "ArrayBuffer" || tag === "SharedArrayBuffer") {
      return this.#label(name, `${read(object, "byteLength") as number} bytes`);
    }
    if (kind.isStream || tag === "Promise") return this.#label(name);
    if (Array.isArray(object)) {
      return tooDeep ? this.#label(name, CUT) : this.#items(object.length, (index) => ownValue(object, index), path);
    }
    if (kind.convert && !kind.isError) {
      const converted = kind.convert.call(object);
      if (converted !== object && !(tooDeep && isObject(converted))) return this.copy(converted, path);
    }
    if (tooDeep) return this.#label(name, CUT);
    if (tag === "Map" || tag === "Set") return this.#collection(object, tag, path);
    if (kind.isError) return this.#error(object, kind, path);

    const keys = Object.keys(object);
    // A built-in that keeps its state to itself: a fetch Request, a WeakMap, a generator.
    if (typeof tag === "string" && !keys.length) return this.#label(tag);
    // A framework's wrapper of a request or a response.
    if (keys.includes("raw") && isStream(ownValue(object, "raw"))) return this.#label(name);
    return this.#fields(keys, keys.length, (key) => ownValue(object, key), path);
  }

  #label(name: string, detail?: unknown): string {
    return this.text(detail && typeof detail === "string" ? `[${name} ${detail}]` : `[${name}]`);
  }

  #tail(key: string, path: string): number {
    return visibleTail(key.slice(0, 500), path, this.#masks);
  }

  #items(count: number, itemAt: (index: number) => unknown, path: string): Snapshot[] {
    const items: Snapshot[] = [];
    while (items.length < count && items.length < this.#limits.width && this.left > 0) {
      items.push(this.copy(itemAt(items.length), path));
    }
    if (items.length < count) items.push(this.text(`${CUT} ${count - items.length} more`));
    return items;
  }

  #fields(keys: string[], count: number, valueOf: (key: string) => unknown, path: string): SnapshotFields {
    const fields: SnapshotFields = {};
    let copied = 0;
    for (const key of keys) {
      if (copied >= this.#limits.width || this.left <= 0) break;
      copied++;
      const name = this.text(key);
      const inner = this.#masks.length ? extendPath(path, name) : path;
      const tail = this.#tail(key, inner);
      const value = valueOf(key);
      setField(fields, name, this.copy(tail < 0 ? value : hide(value, tail), inner));
    }
    if (copied < count) fields[CUT] = this.text(`${count - copied} more`);
    // Listing a huge object's keys took time, which must not be spent again and again.
    this.left -= keys.length / 16;
    return fields;
  }

  /** A Set is a list. A Map is an object if its keys are strings, else a list of pairs. */
  #collection(collection: object, tag: "Map" | "Set", path: string): Snapshot {
    const { prototype } = globalThis[tag];
    const size = Reflect.get(prototype, "size", collection);
    const entries: [unknown, unknown][] = [];
    for (const entry of prototype.entries.call(collection as never))
      if (entries.push(entry) > this.#limits.width) break;
    if (tag === "Set") return this.#items(size, (index) => entries[index]?.[0], path);
    const keys = entries.map(([key]) => key);
    if (keys.every((key) => typeof key === "string")) {
      return this.#fields(keys, size, (key) => entries[keys.indexOf(key)]?.[1], path);
    }
    const pairAt = (index: number): unknown[] => {
      const [key, value] = entries[index] ?? [];
      const tail = typeof key === "string" ? this.#tail(key, extendPath(path, key.slice(0, 500))) : -1;
      return [key, tail < 0 ? value : hide(value, tail)];
    };
    return this.#items(size, pairAt, path);
  }

  #error(error: object, kind: Kind, path: string): SnapshotFields {
    const hidden = ["cause", "errors"].filter((key) => Object.hasOwn(error, key));
    const keys = [...new Set(["name", "message", "stack", ...Object.keys(error), ...hidden])];
    // Node writes DOMException's getters in JavaScript, so `read` would take them for the user's.
    const trusted = kind.tag === "DOMException";
    return this.#fields(keys, keys.length, (key) => (trusted ? Reflect.get(error, key) : read(error, key)), path);
  }
}

function isStream(value: unknown): boolean {
  return isObject(value) && kindOf(value).isStream;
}

function ownValue(object: object, key: PropertyKey): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor?.get ? GETTER : descriptor?.value;
}

/** An upper bound on the UTF-8 bytes of `text` as JSON. */
function jsonBytes(text: string): number {
  return JSON.stringify(text).replace(/[^ -~]/g, "   ").length;
}

/** Plain assignment to `__proto__` would change the copy's prototype. */
export function setField(fields: SnapshotFields, name: string, value: Snapshot): void {
  if (name === "__proto__")
    Object.defineProperty(fields, name, { value, enumerable: true, writable: true, configurable: true });
  else fields[name] = value;
}

/**
 * The copy that a record would hold of `value`, under the configured masks and limits. It never throws.
 *
 * @example
 * snapshot({ user: "ann", password: "hunter2" }); // { user: "ann", password: "***" }
 */
export function snapshot(value: unknown): Snapshot {
  return copyQuietly(value, SHARES.outcome);
}

/** A snapshot that is sure to have fields: any other value stands under `value`. */
export function snapshotFields(value: unknown, share: number, masks?: Mask[]): SnapshotFields {
  const copy = copyQuietly(value, share, masks);
  return isObject(copy) && !Array.isArray(copy) ? copy : { value: copy };
}

function copyQuietly(value: unknown, share: number, masks?: Mask[]): Snapshot {
  const wasBusy = state.busy;
  state.busy = true; // a `toJSON` may be woven
  try {
    return new Copier(share, masks).copy(value);
  } finally {
    state.busy = wasBusy;
  }
}
