import { relative } from "node:path";

const CODE = "ERR_LOG_WEAVER_INPUT";

/** A mistake in the user's files or options. Its message says all, so it has no stack trace. */
export class InputError extends Error {
  readonly code = CODE;
  /** Keeps webpack and Rspack from printing a stack. */
  readonly hideStack = true;

  constructor(message: string) {
    super(message);
    this.stack = message;
  }
}

/** Goes by the code, as an error that comes from the thread of the module hooks has lost its class. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && "code" in error && error.code === CODE;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** `src/orders.ts:4:3`, as editors and terminals link it. `column` counts from 0. */
export function place(file: string, at?: { line: number; column: number }): string {
  const near = relative(process.cwd(), file);
  return `${!near || near.startsWith("..") ? file : near}${at ? `:${at.line}:${at.column + 1}` : ""}`;
}
