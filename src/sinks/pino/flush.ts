import { waitWhile } from "../wait.js";
import { internal, type PinoLogger } from "./logger.js";

/** A Node stream, a `pino.destination` or a `pino.multistream`. */
interface Destination {
  destroyed?: boolean;
  writableLength?: number;
  _writing?: boolean;
  streams?: { stream: Destination }[];
  flush?(done: () => void): void;
}

/** pino's own `flush` calls back at once for a Node stream, a multistream or a destination without `minLength`. */
export async function flushPino(logger: PinoLogger): Promise<void> {
  const destinations = leavesOf(internal<Destination>(logger, "stream") ?? logger);
  const isWriting = (each: Destination): boolean => !each.destroyed && !!(each._writing || each.writableLength);
  // A destination that is flushed in the middle of a write keeps back what is shorter than its `minLength`.
  await waitWhile(() => destinations.some(isWriting), "pino");
  let flushing = 0;
  for (const destination of destinations) {
    if (destination.destroyed || !destination.flush) continue;
    if (destination.flush.length) flushing++;
    destination.flush(() => flushing--);
  }
  await waitWhile(() => flushing > 0 || destinations.some(isWriting), "pino");
}

function leavesOf(destination: Destination): Destination[] {
  return destination.streams?.flatMap(({ stream }) => leavesOf(stream)) ?? [destination];
}
