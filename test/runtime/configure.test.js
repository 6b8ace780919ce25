import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { configure, setLevel } from "log-weaver";
import { afterEach, describe, expect, test, vi } from "vitest";
import { collect, lines, load, root } from "../weave.js";

const SOURCE = `
  import { LogEntering, LogEnteringAndExiting } from "log-weaver";
  class Orders {
    @LogEntering place() {}
    @LogEntering({ level: "info" }) ship() {}
  }
  class Users {
    @LogEntering find() {}
    @LogEntering({ logger: "audit" }) remove() {}
  }
  /** @LogEntering */
  function helper() {}
  export function runAll() { new Orders().place(); new Orders().ship(); new Users().find(); new Users().remove(); helper(); }
  /** @LogEnteringAndExiting */
  export function during(action) { action(); }`;
const { runAll, during } = load(SOURCE);

/** The methods that log, given `configuration` and then `change`. */
function logged(configuration, change = () => {}, run = runAll) {
  const records = collect({ level: undefined, ...configuration });
  change();
  run();
  return records.map((record) => record.method).join(" ");
}

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe("levels", () => {
  test.each([
    [{}, "ship"],
    [{ level: "off" }, ""],
    [{ level: "trace" }, "place ship find remove helper"],
    [{ levels: { "Order*": "debug" } }, "place ship"],
    [{ level: "off", levels: { "Users.find": "debug" } }, "find"],
    [{ level: "off", levels: { Users: "debug" } }, "find remove"],
    [{ level: "off", levels: { audit: "debug" } }, "remove"],
    [{ level: "off", levels: { helper: "debug" } }, "helper"],
    [{ level: "off", levels: { "*.find": "debug" } }, "find"],
    [{ level: "off", levels: { "Users.remove": "off", "U*": "debug" } }, "find"],
    [{ level: "off", levels: { "Users.f.nd": "debug", "(": "debug" } }, ""],
  ])("%j logs %j", (configuration, expected) => expect(logged(configuration)).toBe(expected));

  test("the latest setLevel wins, until the next configure", () => {
    expect(logged({}, () => (setLevel("debug", "Users"), setLevel("off", "Users.find")))).toBe("ship remove");
    expect(logged({}, () => (setLevel("debug", "Users"), setLevel("off")))).toBe("");
    expect(logged({})).toBe("ship");
  });

  test("a level holds for modules that are loaded later", () => {
    expect(
      logged(
        { level: "off" },
        () => setLevel("debug", "Users.find"),
        () => load(SOURCE).runAll(),
      ),
    ).toBe("find");
  });

  test("a level changed mid-call leaves no record without its pair", () => {
    const records = collect();
    during(() => setLevel("off"));
    during(() => setLevel("debug"));
    expect(lines(records)).toEqual(["> during", "< during"]);
  });
});

describe("LOG_WEAVER", () => {
  test.each([
    ["debug", "place ship find remove helper"],
    ["  DeBuG ", "place ship find remove helper"],
    ["OFF , users.* = Debug,", "find remove"],
    ["Orders=off", "find"],
    ["", "ship find"],
  ])("%j overrides configure, and logs %j", (value, expected) => {
    const warn = vi.spyOn(console, "warn");
    vi.stubEnv("LOG_WEAVER", value);
    expect(logged({ levels: { "Users.find": "debug" } })).toBe(expected);
    expect(warn).not.toHaveBeenCalled();
  });

  test("is overridden by setLevel", () => {
    vi.stubEnv("LOG_WEAVER", "debug");
    expect(logged({}, () => setLevel("info"))).toBe("ship");
  });

  test.each(["loud", "=debug", "a=b=debug", "Orders=,nope"])(
    "%j gives one warning that names it, and the rest holds",
    (value) => {
      const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
      vi.stubEnv("LOG_WEAVER", `${value},Users.find=debug`);
      configure();
      expect(logged({})).toBe("ship find");
      expect(warn.mock.calls).toEqual([[expect.stringContaining(value)]]);
    },
  );
});

describe("bad configuration", () => {
  test.each([
    [{ level: "verbose" }, /level.*"verbose"/],
    [{ levels: { Orders: "DEBUG" } }, /level.*"DEBUG"/],
    [{ sinks: [{ sink() {}, level: "loud" }] }, /level.*"loud"/],
    [{ sink: [] }, /option.*"sink"/],
    [{ sinks: [console] }, /sink/],
    [{ mask: [7] }, /mask/],
    [{ mask: ["*.pin"] }, /mask/],
    [{ mask: [{ name: "password", last: -4 }] }, /mask/],
    [{ limits: { deep: 1 } }, /limit.*deep/],
    [{ limits: { depth: -1 } }, /limit.*depth/],
  ])("%j is refused, and the old one stands", (configuration, message) => {
    expect(logged({}, () => expect(() => configure(configuration)).toThrow(message))).toBe("ship");
  });

  test("so is an unknown level in setLevel", () => expect(() => setLevel("loud")).toThrow(/"loud"/));
});

test("the CommonJS copy shares its state with the ES module", () => {
  const other = createRequire(import.meta.url)("log-weaver");
  expect(other.setLevel).not.toBe(setLevel);
  expect(logged({ level: "off" }, () => other.setLevel("debug", "helper"))).toBe("helper");
});

test("sites that nothing uses are let go, as under hot reload, and the others still follow the level", () => {
  const script = `
    import { getLogger, setLevel } from "log-weaver";
    const reload = () => getLogger("Orders").method("place", { file: "orders.ts", line: 1 });
    const kept = reload();
    for (let count = 0; count < 20000; count++) reload();
    const { sites } = globalThis[Symbol.for("log-weaver.state")];
    for (let round = 0; round < 200 && sites.size > 10; round++) await new Promise((done) => (gc(), setTimeout(done)));
    setLevel("debug");
    console.log(JSON.stringify([sites.size <= 10, kept.enabled]));`;
  const output = execFileSync(process.execPath, ["--expose-gc", "--input-type=module", "-e", script], { cwd: root });
  expect(JSON.parse(output)).toEqual([true, true]);
});
