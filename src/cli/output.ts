import type { InputError } from "../hosts/input-error.js";

/** Writes a command's result. A reader that stops early, as `head` does, is no error. */
export function print(text: string): void {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
  process.stdout.write(`${text}\n`);
}

/** Says something beside the result. */
export function note(text: string): void {
  console.error(`log-weaver: ${text}`);
}

export function reportError(error: InputError): void {
  note(error.message);
  process.exitCode = 1;
}

export function usesColor(): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? !["0", "false"].includes(FORCE_COLOR) : !!process.stdout.isTTY && TERM !== "dumb";
}
