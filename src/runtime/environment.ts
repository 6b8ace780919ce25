/** Node's `process`, or undefined in a browser or a worker. */
export function hostProcess(): Partial<NodeJS.Process> | undefined {
  return globalThis.process;
}

export function environmentVariable(name: string): string {
  try {
    return hostProcess()?.env?.[name] ?? "";
  } catch {
    return ""; // Deno throws without --allow-env.
  }
}
