import { dirname } from "node:path";
import { getTsconfig, type TsConfigResult } from "get-tsconfig";
import { InputError, messageOf, place } from "./input-error.js";

const cache = new Map<string, unknown>();

/** The nearest tsconfig.json above a file, with all that it extends. */
export function tsconfigFor(file: string): TsConfigResult | undefined {
  try {
    return getTsconfig(dirname(file), "tsconfig.json", cache) ?? undefined;
  } catch (error) {
    throw new InputError(`${place(file)}: cannot read its tsconfig.json: ${messageOf(error)}`);
  }
}
