import { readFileSync } from "node:fs";
import { InputError, messageOf, place } from "./input-error.js";

const REASONS: Record<string, string> = {
  ENOENT: "no such file.",
  ENOTDIR: "no such file.",
  EISDIR: "is a folder, not a file.",
  EACCES: "permission denied.",
};

/** A file's text without its byte-order mark: UTF-16 if the mark says so, else UTF-8. */
export function readSource(file: string): string {
  const bytes = readBytes(file);
  const mark = bytes.toString("hex", 0, 2);
  const encoding = mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8";
  if (encoding === "utf-8" && bytes.subarray(0, 2).includes(0)) {
    throw new InputError(`${place(file)}: is not UTF-8 text. Save it as UTF-8.`);
  }
  return new TextDecoder(encoding).decode(bytes);
}

function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new InputError(`${place(file)}: ${REASONS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error)}`);
  }
}
