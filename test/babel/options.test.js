import { expect, test } from "vitest";
import { compile } from "../weave.js";

test.each([
  [{ minlevel: "info" }, 'unknown option "minlevel" in the options. Did you mean "minLevel"?'],
  [{ minLevel: "inf" }, 'minLevel "inf" is not a level. Did you mean "info"?'],
  [{ enabled: "false" }, 'enabled must be true or false, not "false".'],
  [{ callTree: 1 }, "callTree must be true or false, not 1."],
  [{ runtime: "" }, 'runtime must be a string that is not empty, not "".'],
  [{ weave: { match: "*" } }, "weave must be a list"],
  [{ weave: ["*"] }, "weave[0] must be an object."],
  [{ weave: [{ match: "*" }] }, "weave[0].annotation must be a string"],
  [{ weave: [{ file: "src", annotation: "NoLog" }] }, 'unknown option "file" in weave[0]. Did you mean "files"?'],
  [{ weave: [{ match: [1], annotation: "NoLog" }] }, "weave[0].match must be a string"],
  [{ weave: [{ annotation: "LogEntering(" }] }, "weave[0].annotation does not parse"],
  [{ weave: [{ annotation: "LogExit" }] }, '"LogExit" is not an annotation for a rule. Did you mean "LogExiting"?'],
  [{ weave: [{ annotation: "LogEntering({ levl: 1 })" }] }, 'weave[0].annotation: Unknown option "levl".'],
  [{ weave: [{ annotation: 'LogEntering("a, b")' }] }, 'weave[0].annotation: "a, b" is not a name or a path.'],
  [{ defaults: { value: "a[0]" } }, 'defaults: "a[0]" is not a name or a path.'],
  [{ defaults: { level: "loud" } }, 'defaults: Unknown level "loud".'],
  [{ defaults: { ignore: [Error] } }, "defaults must be plain data"],
  [{ defaults: { profile: "audit" } }, 'defaults.profile "audit" is not in profiles.'],
  [{ profiles: { audit: { slowMs: "1s" } } }, "profiles.audit: slowMs has the wrong type. Give a number."],
  [{ profiles: { audit: { message: "{a" } } }, "profiles.audit: This message has a brace with no partner."],
  [{ profiles: { a: {}, b: { profile: "a" } } }, "profiles.b names another profile."],
])("%j is refused, even for a file with nothing to weave", (options, message) => {
  expect(() => compile("", options)).toThrow(message);
});

test("an option that is undefined counts as not given", () => {
  const source = "// @LogEntering\nfunction go() {}";
  expect(compile(source, { enabled: undefined, minLevel: undefined, defaults: { level: undefined } })).toBe(
    compile(source),
  );
});
