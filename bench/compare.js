// Times variants against each other with mitata.
import { getHeapStatistics } from "node:v8";
import { do_not_optimize as consume, measure } from "mitata";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The variants take turns for many short rounds, because a shared machine changes speed from one second to the next.
 * Gives each one's median time in nanoseconds, and the median of its ratios to the first within each round.
 */
export async function compare(variants, { rounds = 41, milliseconds = 5, samples = 3 } = {}) {
  const entries = Object.entries(variants).map(([name, run]) => {
    const first = run();
    return [name, first instanceof Promise ? async () => consume(await run()) : () => consume(run()), first];
  });
  for (const [, , first] of entries) await first;
  const options = { min_cpu_time: milliseconds * 1e6, min_samples: samples, batch_threshold: 0, gc: false };
  const times = Object.fromEntries(entries.map(([name]) => [name, []]));
  // The rounds below zero only warm up.
  for (let round = -Math.ceil(rounds / 3); round < rounds; round++) {
    for (const [name, timed] of round % 2 ? entries : entries.toReversed()) {
      const { p50 } = await measure(timed, { ...options });
      if (round >= 0) times[name].push(p50);
    }
  }
  const [base] = Object.values(times);
  const summary = (own) => ({ time: median(own), ratio: median(own.map((time, round) => time / base[round])) });
  return Object.fromEntries(entries.map(([name]) => [name, summary(times[name])]));
}

/**
 * The bytes that one run allocates. The young generation is large enough that nothing is collected meanwhile.
 * The first collections also drop old bytecode, which is compiled again, so there are many samples.
 */
export async function allocated(run) {
  const samples = [];
  while (samples.length < 21) {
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
