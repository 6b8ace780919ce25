import createDebug from "debug";
import { configure } from "log-weaver";
import { debugSink } from "log-weaver/sinks";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { begin, logCall, site } from "./calls.js";
import { ESCAPED, logHostile, QUOTED } from "./hostile.js";

let lines;
beforeEach(() => {
  lines = [];
  vi.spyOn(process.stderr, "write").mockImplementation((text) => lines.push(text));
});
afterEach(() => void createDebug.disable());

test("the logger's name is the namespace, and its switch is followed", () => {
  configure({ sinks: [debugSink(createDebug)] });
  const sites = [site("Orders.place"), site("Stock.count")];
  expect(begin(sites[0])).toBeUndefined();
  createDebug.enable("Ord*");
  expect(sites.map((each) => !!begin(each))).toEqual([true, false]);
  expect(lines).toEqual([expect.stringMatching(/Orders .*entering Orders\.place/)]);
});

test("takes a function that names the namespace, or one debugger", () => {
  createDebug.enable("shop*");
  configure({ sinks: [debugSink((name) => createDebug(`shop:${name}`)), debugSink(createDebug("shop"))] });
  logCall("Orders.place", { events: ["entering"] });
  expect(lines).toEqual([expect.stringContaining("shop:Orders "), expect.stringContaining("shop ")]);
});

test.each([false, true])("users' text forges nothing, with colours %s", (useColors) => {
  const log = Object.assign(createDebug("shop"), { enabled: true, useColors });
  configure({ sinks: [debugSink(log)] });
  logHostile();
  expect(lines).toEqual([expect.stringContaining(`${ESCAPED} text=${QUOTED}`)]);
});
