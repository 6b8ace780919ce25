import { settings } from "../configure.js";
import type { Snapshot, SnapshotFields } from "../record.js";
import type { ErrorClass, SiteInfo, Values } from "../site-info.js";
import { warnOnce } from "../warning.js";
import { kindOf } from "./kind.js";
import { compileMasks, extendPath, hide, visibleTail, type Mask } from "./mask.js";
import { valueAt } from "./read.js";
import { Copier, setField, SHARES, snapshotFields } from "./snapshot.js";

interface Slot {
  name: string;
  path: string;
  /** See `visibleTail`. */
  tail: number;
  /** For a name that starts at `this`, the rest of it. */
  fromThis: string[] | undefined;
}

/** Copies the values of one site's calls, with all that their names decide worked out beforehand. */
export class ValueReader {
  readonly #info: SiteInfo;
  readonly #masks: Mask[];
  readonly #slots: Slot[];
  #tags: SnapshotFields | undefined;
  readonly readsThis: boolean;

  constructor(info: SiteInfo) {
    const { args = [], messageArgs = [], sources = {} } = info;
    this.#info = info;
    this.#masks = [...compileMasks(info.mask), ...settings().masks];
    this.#slots = [...args, ...messageArgs].map((name) => {
      const [root = "", ...rest] = name.split(".");
      const key = Object.hasOwn(sources, root) ? `${sources[root]}.${name}` : name;
      const path = extendPath(".", key);
      return { name, path, tail: visibleTail(key, path, this.#masks), fromThis: root === "this" ? rest : undefined };
    });
    this.readsThis = this.#slots.some((slot) => slot.fromThis);
  }

  /** Copies `values`. Given `earlier` copies of the same, it renews only those that start at `this`. */
  copy(values: unknown[], earlier?: SnapshotFields): SnapshotFields | undefined {
    const count = this.#slots.length;
    if (!count) return undefined;
    const named = earlier ?? {};
    const copier = new Copier(SHARES.args, this.#masks);
    const share = copier.left / count;
    for (let index = 0; index < count; index++) {
      const { name, path, tail, fromThis } = this.#slots[index] as Slot;
      if (earlier && !fromThis) continue;
      const value = fromThis ? this.#fromThis(values[index], fromThis) : values[index];
      copier.left = share; // so that a huge value leaves room for the next
      setField(named, name, copier.copy(tail < 0 ? value : hide(value, tail), path));
    }
    return named;
  }

  /** Sets apart what records show from what only messages do. */
  arrange(named: SnapshotFields | undefined): Values {
    const { args: names, messageArgs, filter } = this.#info;
    if (!messageArgs && !filter) return { args: named, named };
    const args = names && Object.fromEntries(names.map((name) => [name, named?.[name]]));
    if (!filter) return { args, named };
    // If the filter fails, the values that it was meant to hide stay out.
    const filtered = this.#option("filter", () => filter()(structuredClone(args ?? {})));
    return { args: filtered === undefined ? undefined : snapshotFields(filtered, SHARES.args, this.#masks), named };
  }

  /** A result or an error. A mask reaches into it by the paths `result.…` and `error.…`, or by any tail of them. */
  outcome(value: unknown, name: "result" | "error"): Snapshot {
    const path = name === "result" ? ".result." : ".error.";
    const tail = this.#masks.length ? visibleTail("", path, this.#masks) : -1;
    return new Copier(SHARES.outcome, this.#masks).copy(tail < 0 ? value : hide(value, tail), path);
  }

  get tags(): SnapshotFields | undefined {
    const { tags } = this.#info;
    return tags && (this.#tags ??= this.#option("tags", () => snapshotFields(tags(), SHARES.tags, this.#masks)));
  }

  ignores(error: unknown): boolean {
    const { ignore } = this.#info;
    const matches = (type: ErrorClass | string): boolean =>
      typeof type === "string" ? kindOf(Object(error)).names.includes(type) : error instanceof type;
    return !!ignore && !!this.#option("ignore", () => [ignore()].flat().some(matches));
  }

  #fromThis(self: unknown, path: string[]): unknown {
    try {
      return valueAt(this.#info.lazyThis ? (self as () => unknown)() : self, ...path);
    } catch {
      return undefined; // before super()
    }
  }

  /** Runs the user's code in an option. */
  #option<T>(name: string, run: () => T): T | undefined {
    try {
      return run();
    } catch (error) {
      const { file, line } = this.#info;
      warnOnce(`the ${name} at ${file}:${line} threw: ${JSON.stringify(this.outcome(error, "error"))}`, this.#info);
    }
  }
}
