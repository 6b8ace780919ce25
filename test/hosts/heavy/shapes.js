/** Functions of each shape that is woven in its own way, and a test that runs all of them but one statement. */
export const SHAPES = {
  "shapes.ts": `
class Base { constructor(readonly n: number) {} }
export class Shapes extends Base {
  constructor(n: number) { super(n); }
  get size(): number { return this.n; }
  set size(_n: number) {}
  empty(): void {}
  early(n: number): void { if (n) return; this.empty(); }
  choice(n = 1): string { return n ? "a" : "b"; }
  cleanup(list: number[]): number {
    try { for (const n of list) if (n) return n; } finally { this.empty(); }
    return 0;
  }
  async later(n: number): Promise<number> {
    try { await Promise.reject(n); } catch { if (n) return await Promise.resolve(n); }
    return Promise.resolve(0);
  }
  *count(): Generator<number> { yield 1; return 2; }
  async *stream(): AsyncGenerator<number> { for await (const n of [1]) yield n; }
  untested(n: number): number {
    if (n) return 1;
    return n ? 2 : 3;
  }
}
export const double = (n: number): number => n * 2;
export function hoisted({ id }: { id: number }, ...rest: number[]): number { return id + rest.length; }
`,
  "shapes.test.ts": `
import { double, hoisted, Shapes } from "./shapes";
test("shapes", async () => {
  const s = new Shapes(1);
  s.size = s.size;
  for (const n of [0, 1]) { s.early(n); s.choice(n); s.cleanup([n]); await s.later(n); }
  s.choice();
  s.untested(1);
  for await (const _ of s.stream());
  expect([...s.count(), double(1), hoisted({ id: 3 })]).toEqual([1, 2, 3]);
});
`,
};
