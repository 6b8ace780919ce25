import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { root } from "./weave.js";

test("the example shows its woven code, and then its log", () => {
  const env = { ...process.env, LOG_WEAVER: "" };
  const output = execFileSync(process.execPath, ["examples/orders/start.js"], { cwd: root, env, encoding: "utf8" });
  const [code, log] = output.split("── its log ──");
  expect(code).toContain("_placeSite.entering(order)");
  expect(
    log
      .trim()
      .replace(/^[\d:.]+ | [\d.]+ms$/gm, "")
      .split("\n"),
  ).toEqual([
    'DEBUG entering Orders.place order={"id":"A-1","sku":"tea","quantity":2}',
    'DEBUG exiting  Orders.#reserve sku="tea" quantity=2 result=1',
    'INFO  entering Orders.#charge orderId="A-1" cardToken="***"',
    'DEBUG exiting  Orders.place order={"id":"A-1","sku":"tea","quantity":2} result="placed"',
    'DEBUG entering Orders.place order={"id":"A-2","sku":"tea","quantity":2}',
    'DEBUG throwing Orders.#reserve sku="tea" quantity=2 error={"name":"RangeError","message":"tea is sold out"}',
    'DEBUG throwing Orders.place order={"id":"A-2","sku":"tea","quantity":2} error={"name":"RangeError","message":"tea is sold out"}',
    "Order A-2 was refused: tea is sold out",
  ]);
});
