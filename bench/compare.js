// Times variants against each other with mitata.
import { getHeapStatistics } from "node:v8";
import { do_not_optimize as consume, measure } from "mitata";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The variants take turns for several short rounds, so that a slow moment of the machine falls on all alike.
 * Gives each one's median time in nanoseconds, and the median of its ratios to the first.
 */
export async function compare(variants, { rounds = 11, milliseconds = 60, samples = 12 } = {}) {
  const entries = Object.entries(variants);
  const times = Object.fromEntries(entries.map(([name]) => [name, []]));
  // The first two rounds only warm up.
  for (let round = -2; round < rounds; round++) {
    for (const [name, run] of round % 2 ? entries : entries.toReversed()) {
      const timed = run() instanceof Promise ? async () => consume(await run()) : () => consume(run());
      const { p50 } = await measure(timed, {
        min_cpu_time: milliseconds * 1e6,
        min_samples: samples,
        batch_threshold: 0,
      });
      if (round >= 0) times[name].push(p50);
    }
  }
  const [base] = Object.values(times);
  const summary = (own) => ({ time: median(own), ratio: median(own.map((time, round) => time / base[round])) });
  return Object.fromEntries(entries.map(([name]) => [name, summary(times[name])]));
}

/** The bytes that one run allocates. The young generation is large enough that nothing is collected meanwhile. */
export async function allocated(run) {
  const samples = [];
  while (samples.length < 9) {
    globalThis.gc();
    const before = getHeapStatistics().used_heap_size;
    consume(await run());
    samples.push(getHeapStatistics().used_heap_size - before);
  }
  return median(samples);
}

/** The bytes that are still in use after collection. */
export async function retained() {
  for (let count = 0; count < 3; count++) {
    await new Promise((resolve) => setTimeout(resolve)); // lets weak references go
    globalThis.gc();
  }
  return getHeapStatistics().used_heap_size;
}

/** Hands one figure to `index.js`. `most` or `least` is the bound that it is held to. */
export function report(work, against, value, { unit = "x", ...bounds } = {}) {
  console.log(JSON.stringify({ work, against, value, unit, ...bounds }));
}
