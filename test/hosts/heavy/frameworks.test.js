import { expect, test } from "vitest";
import { logLines, node, start, succeed } from "../sandbox.js";
import { consoleOf } from "./browser.js";
import { example, npmRun } from "./example.js";

const ADDRESS = /http:\/\/127\.0\.0\.1:\d+/;

test("a NestJS app keeps its dependency injection, routes and pipes", async () => {
  const folder = await example("nest");
  await succeed(folder, npmRun("build"));
  const server = start(folder, node("dist/main.js"), { PORT: "0" });
  const [url] = await server.printed(ADDRESS);
  expect((await fetch(`${url}/orders/tea?count=many`)).status).toBe(400);
  expect(await (await fetch(`${url}/orders/tea?count=2`)).text()).toBe("2 × tea: 6 EUR");
  const { input } = await server.printed(/exiting .*\n/);
  expect(logLines(input)).toEqual([
    'entering OrdersController.price item="tea"',
    'entering OrdersService.price item="tea" count=2',
    expect.stringMatching(/^exiting OrdersService\.price .*result="2 × tea: 6 EUR"$/),
  ]);
});

test("a Next.js app logs on the server and in the browser", async () => {
  const folder = await example("next");
  const env = { NEXT_TELEMETRY_DISABLED: "1", NO_COLOR: "1" };
  await succeed(folder, npmRun("build"), env);
  const server = start(
    folder,
    node("node_modules/next/dist/bin/next", "start", "--hostname", "127.0.0.1", "--port", "0"),
    env,
  );
  const [url] = await server.printed(ADDRESS);
  await server.printed(/Ready/);
  expect(logLines(await consoleOf(`${url}/?item=rice`, /entering .*Receipt/))).toContain(
    'entering receipt.Receipt text="2 × rice"',
  );
  const { input } = await server.printed(/exiting .*\n/);
  expect(logLines(input)).toContain('entering Orders.place item="rice" count=2');
});
