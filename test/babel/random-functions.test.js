import fc from "fast-check";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { collect, compile } from "../weave.js";
import { drained, script } from "./compare.js";

const require = createRequire(import.meta.url);
const RUNS = Number(process.env.RUNS ?? 40);

/**
 * Arbitrary function bodies. Each piece is a function from the labels around it to its text. The bodies act only
 * through `world`, which notes every step, and takes its decisions from a list so that one body has many paths.
 */
function bodies({ async, generator }) {
  const number = fc.nat(99);
  const { block } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      number.map(String),
      number.map((n) => `note(${n})`),
      number.map((n) => `mayThrow(${n})`),
      ...(async ? [number.map((n) => `promise(${n})`), number.map((n) => `thenable(${n})`)] : []),
      ...(async ? [tie("value").map((value) => `(await ${value})`)] : []),
      ...(generator ? [tie("value").map((value) => `(yield ${value})`), fc.constant("(yield* items())")] : []),
    ),
    simple: fc.oneof(
      { weight: 3, arbitrary: tie("value").map((value) => () => `note(${value});`) },
      { weight: 3, arbitrary: tie("value").map((value) => () => `if (choose()) return ${value};`) },
      tie("value").map((value) => () => `return ${value};`),
      fc.constantFrom(
        () => "if (choose()) return;",
        () => "if (choose()) throw note(-1);",
      ),
      { weight: 2, arbitrary: number.map((n) => (jumps) => `if (choose()) ${jumps[n % jumps.length] ?? ""};`) },
    ),
    statement: fc.oneof(
      { maxDepth: 3, depthIdentifier: "statement" },
      tie("simple"),
      fc
        .tuple(fc.constantFrom(...shapes(async)), tie("block"), tie("block"), tie("block"))
        .map(([shape, ...blocks]) => (jumps) => {
          const label = `l${jumps.length}`;
          const unused = [...blocks];
          return shape(label, (...more) => unused.pop()([...jumps, ...more]));
        }),
    ),
    block: fc
      .array(tie("statement"), { minLength: 1, maxLength: 3 })
      .map((statements) => (jumps) => `{ ${statements.map((statement) => statement(jumps)).join(" ")} }`),
  }));
  return fc.tuple(block, block).map((blocks) => blocks.map((text) => text([])).join(" "));
}

function shapes(async) {
  const loop = (head) => (label, block) => `${label}: ${head} ${block("break", `break ${label}`, `continue ${label}`)}`;
  return [
    (_, block) => `try ${block()} finally ${block()}`,
    (_, block) => `try ${block()} catch ${block()}`,
    (_, block) => `try ${block()} catch (error) { note(error); ${block()} } finally ${block()}`,
    (label, block) => `${label}: try ${block(`break ${label}`)} finally ${block(`break ${label}`)}`,
    (_, block) => `if (choose()) ${block()} else ${block()}`,
    (_, block) => `switch (choose()) { case true: ${block("break")} default: ${block("break")} }`,
    (_, block) => `while (true) { if (!choose()) return 100; ${block("break", "continue")} }`,
    (_, block) => `{ using held = resource(); ${block()} }`,
    loop("while (choose())"),
    loop("for (const item of items())"),
    ...(async
      ? [loop("for await (const item of items())"), (_, block) => `{ await using held = resource(); ${block()} }`]
      : []),
  ];
}

function worldFor(decisions, steps) {
  const left = [...decisions];
  const choose = () => left.shift() ?? false;
  const note = (value) => (steps.push(typeof value === "object" ? "object" : value), value);
  const mayThrow = (value) => {
    if (choose()) throw note(value);
    return value;
  };
  function* items() {
    try {
      yield* [201, 202];
    } finally {
      mayThrow(note(203));
    }
  }
  const promise = (value) => {
    const made = choose() ? Promise.reject(value) : Promise.resolve(value);
    made.catch(() => {}); // the body may drop it
    return made;
  };
  const thenable = (value) => ({ then: (resolve) => resolve(mayThrow(note(value))) });
  const resource = () => ({ [Symbol.dispose]: () => void mayThrow(note(204)) });
  return { choose, note, mayThrow, items, promise, thenable, resource };
}

/** Runs one call to its end. Gives every step in order, microtasks among them, and what the caller got. */
async function run(go, decisions, { async, generator }) {
  const steps = [];
  const world = worldFor(decisions, steps);
  let outcome;
  const ticking = (async () => {
    for (; !outcome; await undefined) steps.push("tick");
  })();
  try {
    let result = go(world);
    for (let step, sent = 0; generator && !step?.done; sent++) {
      const method = sent && world.choose() ? (world.choose() ? "return" : "throw") : "next";
      step = result[method](method === "return" ? undefined : sent);
      if (async) step = await step;
      world.note(step.value);
      if (step.done) result = step.value;
    }
    outcome = { event: "exiting", result: async ? await result : result };
  } catch (error) {
    // An error in disposal that replaces another is wrapped in a SuppressedError.
    outcome = { event: "throwing", error: typeof error === "object" ? { name: error.name } : error };
  }
  await ticking;
  return { steps, outcome };
}

function build(source, options) {
  const code = compile(source, options, {
    ...script,
    plugins: ["@babel/plugin-transform-explicit-resource-management"],
  });
  return new Function("require", `${code}\nreturn go;`)(require);
}

test.each([
  { head: "function", async: false, generator: false },
  { head: "async function", async: true, generator: false },
  { head: "function*", async: false, generator: true },
  { head: "async function*", async: true, generator: true },
])("any $head does the same when woven, and logs what its caller gets", async (form) => {
  const annotations = fc.constantFrom(
    "@LogEnteringAndExiting",
    "@LogEntering @LogExiting @LogThrowing",
    "@Trace @LogEnteringAndExiting",
  );
  const paths = fc.array(fc.array(fc.boolean(), { maxLength: 16, size: "max" }), { minLength: 12, maxLength: 12 });
  const property = fc.asyncProperty(
    bodies(form),
    annotations,
    fc.boolean(),
    paths,
    async (body, names, callTree, all) => {
      const source = `/** ${names} */ ${form.head} go({ choose, note, mayThrow, items, promise, thenable, resource }) { ${body} }`;
      const [plain, woven] = [build(source, null), build(source, { callTree })];
      for (const decisions of all) {
        const expected = await run(plain, decisions, form);
        for (const level of ["off", "debug"]) {
          const records = collect({ level });
          expect(await run(woven, decisions, form)).toEqual(expected);
          expect(records).toMatchObject(level === "off" ? [] : [{ event: "entering" }, expected.outcome]);
          expect(records[1]?.callId).toBe(records[0]?.callId);
        }
      }
      await drained();
    },
  );
  await fc.assert(property, { seed: 1, numRuns: RUNS });
});
