import { configure, type LogRecord } from "log-weaver";
import { beforeEach, expect, test } from "vitest";
import { Orders, total } from "./orders";

let records: LogRecord[];

beforeEach(() => {
  records = [];
  configure({ sinks: [(record) => records.push(record)] });
});

test("an order is logged", () => {
  expect(new Orders().place("tea", 2)).toBe("2 × tea");
  expect(records).toMatchObject([
    { event: "entering", className: "Orders", method: "place", args: { item: "tea", count: 2 } },
    { event: "exiting", result: "2 × tea" },
  ]);
});

test("a refused order is logged", () => {
  expect(() => new Orders().place("tea", 0)).toThrow(RangeError);
  expect(records[1]).toMatchObject({ event: "throwing", error: { stack: expect.stringContaining("orders.ts:6") } });
});

test("a total is logged", async () => {
  expect(await total([3, 4])).toBe(7);
  expect(records).toMatchObject([{ event: "exiting", method: "total", result: 7 }]);
});
