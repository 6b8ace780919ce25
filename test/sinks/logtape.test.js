import { configureSync, getLogger, getTextFormatter, resetSync } from "@logtape/logtape";
import { configure } from "log-weaver";
import { logtapeSink } from "log-weaver/logtape";
import { afterEach, expect, test } from "vitest";
import { begin, logCall, site } from "./calls.js";
import { ESCAPED, HOSTILE, logHostile, QUOTED, RESERVED } from "./hostile.js";

afterEach(resetSync);

function listen(category, lowestLevel) {
  const entries = [];
  const meta = { category: ["logtape", "meta"], lowestLevel: "error" };
  const sinks = { list: (entry) => entries.push(entry) };
  configureSync({ reset: true, sinks, loggers: [meta, { category, lowestLevel, sinks: ["list"] }] });
  return entries;
}

test("writes a line of text and the record's fields, at LogTape's name for the level", () => {
  const entries = listen("shop", "trace");
  configure({ sinks: [logtapeSink(getLogger("shop").with({ region: "eu" }))] });
  for (const level of ["trace", "warn"])
    logCall("Orders.place", { level, events: ["entering"], values: { o: { id: 7 } } });
  const properties = { region: "eu", event: "entering", method: "place", args: { o: { id: 7 } } };
  const common = { category: ["shop"], message: ['entering Orders.place o={"id":7}'], properties };
  expect(entries).toMatchObject([
    { ...common, level: "trace" },
    { ...common, level: "warning" },
  ]);
});

test("users' text and names forge nothing", () => {
  const entries = listen("shop", "info");
  configure({ sinks: [logtapeSink(getLogger("shop"))] });
  logHostile();
  expect(entries).toMatchObject([{ level: "info", properties: { args: { text: HOSTILE, ...RESERVED } } }]);
  expect(getTextFormatter()(entries[0])).toContain(`Orders.place ${ESCAPED} text=${QUOTED} level="fatal"`);
});

test.each(["}", "}}", "{", "{*}", "}{", "{{{a}}}"])("%s stays as it is", (text) => {
  const entries = listen("shop", "debug");
  configure({ sinks: [logtapeSink(getLogger("shop"))] });
  logCall("A.go", { events: ["entering"], values: { text } });
  expect(entries[0].message).toEqual([`entering A.go text="${text}"`]);
});

test("follows the level of each class's category as it changes", () => {
  configure({ sinks: [logtapeSink((name) => getLogger(["shop", name]))] });
  const sites = [site("Orders.place"), site("Stock.count")];
  expect(sites.map((each) => begin(each))).toEqual([undefined, undefined]);
  const entries = listen(["shop", "Orders"], "debug");
  expect(sites.map((each) => !!begin(each))).toEqual([true, false]);
  expect(entries).toMatchObject([{ category: ["shop", "Orders"] }]);
});
