import type { Snapshot, SnapshotFields } from "../record.js";
import { extendPath, hide, visibleTail, type Mask } from "./mask.js";
import { copyValue, setField, VALUES_SHARE } from "./snapshot.js";

/** Copies one of a site's values. All that its name decides is worked out beforehand. */
type Slot = (value: unknown) => Snapshot;

/** @param key The name or path that masks are compared with. */
function slot(key: string, share: number, masks: Mask[]): Slot {
  const path = extendPath(".", key);
  const tail = visibleTail(key, path, masks);
  return (value) => copyValue(hide(value, tail), share, masks, path);
}

/** How a site copies its values, under the masks in force. */
export interface Slots {
  masks: Mask[];
  named(values: unknown[]): SnapshotFields;
  result: Slot;
  error: Slot;
}

export function makeSlots(names: readonly string[], keys: readonly string[], masks: Mask[]): Slots {
  // Each has an equal share, so that a huge value leaves room for the next.
  const slots = keys.map((key) => slot(key, VALUES_SHARE / keys.length, masks));
  return {
    masks,
    named(values) {
      const fields: SnapshotFields = {};
      for (let index = 0; index < slots.length; index++)
        setField(fields, names[index] as string, slots[index]?.(values[index]));
      return fields;
    },
    result: slot("result", VALUES_SHARE, masks),
    error: slot("error", VALUES_SHARE, masks),
  };
}
