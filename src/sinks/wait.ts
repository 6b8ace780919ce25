const PATIENCE_MS = 10_000;

/** Resolves once `isBusy` is false. It polls, for loggers that have no event for "all written". */
export async function waitWhile(isBusy: () => boolean, logger: string): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  while (isBusy()) {
    if (Date.now() > deadline) throw new Error(`${logger} was still writing ${PATIENCE_MS / 1000} s after flush().`);
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
}
