import { join } from "node:path";
import { expect, test } from "vitest";
import { CHECKOUT, node, succeed } from "../hosts/sandbox.js";

async function run(file) {
  const output = await succeed(join(CHECKOUT, "examples/aspects"), node("--import", "log-weaver/register", file));
  return output.trim().split("\n");
}

test("the permission check stops calls", async () => {
  expect(await run("permission.ts")).toEqual([
    "guest: Orders.cancel needs the role clerk",
    "Ada: order 1 cancelled",
    "Ada: Orders.#refund needs the role manager",
    "Grace: order 2 refunded",
  ]);
});

test("the retry succeeds late, or gives up", async () => {
  const retries = [1, 2].map((attempt) => `quote: attempt ${attempt} failed, trying again`);
  expect(await run("retry.ts")).toEqual([...retries, "1 EUR = 1.08 USD", ...retries, "gave up: service unavailable"]);
});

test("the transaction rolls back on a throw, with the ones nested in it", async () => {
  expect(await run("transaction.ts")).toEqual([
    "30: committed, ada=70 grace=30",
    "30 from nobody: rolled back (no account nobody), ada=70 grace=30",
    "50 twice: rolled back (CHECK constraint failed: balance >= 0), ada=70 grace=30",
  ]);
});
