// Woven by the rule in log-weaver.config.ts.
export class Stock {
  has(item: string): boolean {
    return item === "tea";
  }
}
