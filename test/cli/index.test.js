import { expect, test } from "vitest";
import manifest from "../../package.json";
import { CHECKOUT, cli, exec, sandbox, STACK_FRAME, succeed } from "../hosts/sandbox.js";

test("prints its help and version", async () => {
  expect(await succeed(CHECKOUT, cli("--help"))).toMatch(/show[^]*list[^]*run/);
  expect(await succeed(CHECKOUT, cli("run", "--help"))).toContain("--weave <glob>");
  expect(await succeed(CHECKOUT, cli("--version"))).toBe(`${manifest.version}\n`);
});

test.each([[[]], [["shwo"]], [["show"]], [["list", "--jsno"]], [["run", "--level", "loud", "a.ts"]]])(
  "%j is a usage error",
  async (args) => {
    expect(await exec(CHECKOUT, cli(...args))).toMatchObject({
      code: 2,
      stdout: "",
      stderr: expect.stringMatching(/usage/i),
    });
  },
);

test.each(["show", "list", "run"])("%s tells of bad input briefly", async (command) => {
  const root = sandbox({
    "broken.ts": "\nlet = = 1;",
    "notes.txt": "",
    "bad/log-weaver.config.json": '{ "minLevel": "loud" }',
    "bad/a.ts": "",
  });
  const messages = {
    "missing.ts": /^log-weaver: missing\.ts: no such file\.\n$/,
    "notes.txt": /^log-weaver: notes\.txt: is not JavaScript or TypeScript/,
    "broken.ts": /^log-weaver: broken\.ts:2:\d+: /,
    "bad/a.ts": /^log-weaver: bad.log-weaver\.config\.json: .*"loud"/,
  };
  for (const [file, message] of Object.entries(messages)) {
    const { code, stderr } = await exec(root, cli(command, file));
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(STACK_FRAME);
    expect(code).toBe(1);
  }
});
