import "reflect-metadata";
import { describe, expect, test } from "vitest";
import { collect, compile, lines, load } from "../../weave.js";
import { compare } from "../compare.js";

const decorators = (version) => ({ plugins: [["@babel/plugin-proposal-decorators", { version }]] });

test.each([
  ["by name", 'import { LogEntering } from "log-weaver";', "@LogEntering"],
  ["called with nothing", 'import { LogEntering } from "log-weaver";', "@LogEntering()"],
  ["in parentheses", 'import { LogEntering } from "log-weaver";', "@(LogEntering())"],
  ["under an alias", 'import { LogEntering as Enter } from "log-weaver";', "@Enter"],
  ["through a namespace", 'import * as log from "log-weaver";', "@log.LogEntering"],
])("finds a decorator %s", (_how, header, decorator) => {
  const records = collect();
  const { Shop } = load(`${header} export class Shop { ${decorator} open() {} }`);
  new Shop().open();
  expect(lines(records)).toEqual(["> open"]);
});

test.each(["@LogEntering export class", "export @LogEntering class"])("needs no syntax plugin for %s", (head) => {
  const records = collect();
  load(`import { LogEntering } from "log-weaver"; ${head} Shop { static open() {} }`).Shop.open();
  expect(lines(records)).toEqual(["> open"]);
});

test.each([
  ["another library's", 'import { LogEntering } from "other"; export class A { @LogEntering go() {} }'],
  [
    "one that shadows ours",
    'import { LogEntering } from "log-weaver"; export default (LogEntering) => class { @LogEntering go() {} };',
  ],
])("leaves a decorator alone that is %s", (_whose, source) => {
  expect(compile(source, {}, decorators("legacy"))).toBe(compile(source, null, decorators("legacy")));
});

test("keeps what else the import brings", () => {
  const source = `import { flush, LogEntering } from "log-weaver"; class A { @LogEntering go() {} } export { flush };`;
  expect(load(source).flush).toBeTypeOf("function");
});

describe.each([
  {
    version: "legacy",
    others: `const Route = (target, key) => Reflect.defineMetadata("route", "/" + key, target.constructor);
      const Double = (target, key, { value }) => ({ value(n) { return 2 * value.call(this, n); } });
      export const routeOf = (type) => Reflect.getMetadata("route", type);`,
  },
  {
    version: "2023-11",
    others: `const Route = (method, { metadata }) => void (metadata.route = "/" + method.name);
      const Double = (method) => function (n) { return 2 * method.call(this, n); };
      export const routeOf = (type) => type[Symbol.metadata ?? Symbol.for("Symbol.metadata")].route;`,
  },
])("beside other $version decorators", ({ version, others }) => {
  test.each([
    '@LogEnteringAndExiting("n") @Double @Route',
    '@Double @LogEnteringAndExiting("n") @Route',
    '@Double @Route @LogEnteringAndExiting("n")',
    '/** @LogEnteringAndExiting("n") */ @Double @Route',
    '@Double /** @LogEnteringAndExiting("n") */ @Route',
    '@Double @Route /** @LogEnteringAndExiting("n") */',
  ])("%s logs the method itself, and keeps their effects", async (list) => {
    const { value, lines } = await compare(
      `import { LogEnteringAndExiting } from "log-weaver"; ${others}
      export class Shop { ${list} add(n) { return n + 1; } }`,
      ({ Shop, routeOf }) => [new Shop().add(1), routeOf(Shop)],
      {},
      decorators(version),
    );
    expect(value).toEqual([4, "/add"]);
    expect(lines).toEqual(['> add {"n":1}', "< add 2"]);
  });

  test.each(["@LogEntering @Tag", "@Tag @LogEntering"])("%s on a class", async (list) => {
    const { value, lines } = await compare(
      `import { LogEntering } from "log-weaver";
      const Tag = (type) => void (type.tag = type.name);
      ${list} export class Shop { open() { return Shop.tag; } }`,
      ({ Shop }) => new Shop().open(),
      {},
      decorators(version),
    );
    expect(value).toBe("Shop");
    expect(lines).toEqual(["> open"]);
  });
});
