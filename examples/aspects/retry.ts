import { setTimeout as sleep } from "node:timers/promises";
import { defineAspect } from "log-weaver";

const Retry = defineAspect<{ attempts?: number; delayMs?: number }>({
  async around({ method, options: { attempts = 3, delayMs = 100 }, proceed }) {
    for (let attempt = 1; ; attempt++) {
      try {
        return await proceed();
      } catch (error) {
        if (attempt >= attempts) throw error;
        console.log(`${method}: attempt ${attempt} failed, trying again`);
        await sleep(delayMs * 2 ** (attempt - 1));
      }
    }
  },
});

/** A service that fails a number of times before it answers. */
class Rates {
  #outages: number;

  constructor(outages: number) {
    this.#outages = outages;
  }

  @Retry({ attempts: 3, delayMs: 5 })
  async quote(currency: string): Promise<string> {
    if (this.#outages-- > 0) throw new Error("service unavailable");
    return `1 EUR = 1.08 ${currency}`;
  }
}

console.log(await new Rates(2).quote("USD"));
console.log(await new Rates(3).quote("USD").catch((error: Error) => `gave up: ${error.message}`));
