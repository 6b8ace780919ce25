import { Agent, createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import express from "express";
import fastify from "fastify";
import { withContext, withTrace } from "log-weaver";
import { expressContext, fastifyContext, httpContext } from "log-weaver/http";
import { afterEach, describe, expect, it, vi } from "vitest";
import { collect, frameworks, listen, note, send } from "./servers.js";

const answer = (_request, response) => {
  note();
  response.end();
};

afterEach(() => vi.restoreAllMocks());

describe.each(Object.entries(frameworks))("%s", (_name, serve) => {
  it("puts the request on the records below it, past the body's parser", async () => {
    const records = collect();
    const port = await serve({ user: (request) => request.body.name }, answer);
    await send(port, "/orders/7?page=2", { body: { name: "ann" } });
    expect(records).toHaveLength(1);
    expect(records[0].context).toEqual({
      method: "POST",
      path: "/orders/7",
      query: "page=2",
      ip: "127.0.0.1",
      user: "ann",
    });
    expect(records[0].traceId).toMatch(/^[\da-f]{32}$/);
  });

  it("keeps the context in the response's events", async () => {
    const records = collect();
    const port = await serve({}, (request, response) => {
      response.on("finish", () => note("finish")).on("close", () => note("close"));
      answer(request, response);
    });
    await send(port, "/a");
    await vi.waitUntil(() => records.length === 3);
    for (const record of records)
      expect(record).toMatchObject({ context: { path: "/a" }, traceId: records[0].traceId });
  });

  it("passes nothing to the next request on a kept-alive connection", async () => {
    const records = collect();
    const port = await serve({ user: (request) => request.headers["x-user"] }, (request, response) =>
      withContext(request.body || {}, () => answer(request, response)),
    );
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    await send(port, "/first?a=1", { agent, headers: { "x-user": "ann" }, body: { tenant: "a" } });
    expect(await send(port, "/second", { agent })).toMatchObject({ isReused: true });
    expect(records[1].context).toEqual({ method: "GET", path: "/second", ip: "127.0.0.1" });
    expect(records[1].traceId).not.toBe(records[0].traceId);
  });

  it("never mixes up 500 overlapping requests", async () => {
    const records = collect();
    const held = [];
    const port = await serve({ user: (request) => request.headers["x-user"], log: true }, async (request, response) => {
      note(request.body.user);
      // None goes on until all have come.
      await new Promise((resolve) => held.push(resolve) === 500 && held.reverse().forEach((release) => release()));
      await sleep(Math.random() * 10);
      note(request.body.user);
      response.end();
    });
    const users = Array.from({ length: 500 }, (_, index) => `u${index}`);
    await Promise.all(users.map((user) => send(port, `/${user}`, { headers: { "x-user": user }, body: { user } })));
    await vi.waitUntil(() => records.length === 1500);
    for (const { logger, result, context } of records) {
      expect(context.path).toBe(`/${context.user}`);
      if (logger === "App") expect(result).toBe(context.user);
    }
    expect(new Set(records.map((record) => record.traceId)).size).toBe(500);
    expect(new Set(records.map((record) => record.traceId + record.context.user)).size).toBe(500);
  });

  it("learns the user late, even in a scope that began before, and leaves earlier records as they were", async () => {
    const records = collect();
    const port = await serve({ user: (request) => request.account }, (request, response) =>
      withContext({ tenant: "a" }, () => {
        note("anonymous");
        request.account = { id: 7, passwordHash: "x" };
        withTrace(() => note("signed in"));
        withContext({ user: "system" }, () => note("overridden"));
        request.account = null;
        answer(request, response);
      }),
    );
    await send(port);
    const user = { id: 7, passwordHash: "***" };
    expect(records.map((record) => record.context.user)).toEqual([undefined, user, "system", user]);
  });

  it.each([
    ["throws", (request) => request.missing.id, /the user callback threw/],
    ["is async", async (request) => request.missing.id, /the user callback returned a promise/],
  ])("serves and logs, and warns once, when the user callback %s", async (_how, callback, warning) => {
    const records = collect();
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const port = await serve({ user: (request) => callback(request) }, answer);
    expect([await send(port), await send(port)]).toMatchObject([{ status: 200 }, { status: 200 }]);
    expect(records.map((record) => Object.keys(record.context))).toEqual(Array(2).fill(["method", "path", "ip"]));
    expect(warn.mock.calls).toEqual([[expect.stringMatching(warning)]]);
  });

  it.each([
    [undefined, "127.0.0.1"],
    [1, "192.0.2.2"],
    [2, "192.0.2.1"],
    [9, "198.51.100.9"],
  ])("with proxies: %s, takes the client for %s", async (proxies, ip) => {
    const records = collect();
    const headers = { "x-forwarded-for": "198.51.100.9, 192.0.2.1,192.0.2.2" };
    await send(await serve({ proxies }, answer), "/", { headers });
    expect(records[0].context.ip).toBe(ip);
  });
});

it("follows the framework's trust in proxies", async () => {
  const records = collect();
  const headers = { "x-forwarded-for": "192.0.2.1" };
  const app = express().set("trust proxy", "loopback").use(expressContext(), answer);
  await send(await listen(createServer(app)), "/", { headers });
  const other = fastify({ trustProxy: true }).addHook("onRequest", fastifyContext());
  await other.get("/", async () => note() ?? "").inject({ url: "/", headers });
  expect(records.map((record) => record.context.ip)).toEqual(["192.0.2.1", "192.0.2.1"]);
});

it("keeps the context that the server was started in, but not its trace or its user", async () => {
  const records = collect();
  const start = () => frameworks["node:http"]({ user: () => undefined }, answer);
  await send(await withTrace(() => withContext({ service: "shop", user: "boot" }, start), { traceId: "boot" }));
  expect(records[0].context).toEqual({ service: "shop", method: "GET", path: "/", ip: "127.0.0.1" });
  expect(records[0].traceId).not.toBe("boot");
});

it("gives one trace id and one record to a request that meets the middleware twice", async () => {
  const records = collect();
  const admin = express().use(expressContext({ log: true, user: () => "ann" }), answer);
  const first = (_request, _response, next) => next(note());
  await send(
    await listen(
      createServer(
        express()
          .use(expressContext({ log: true }), first)
          .use("/admin", admin),
      ),
    ),
    "/admin/x",
  );
  await vi.waitUntil(() => records.length >= 3);
  expect(records.map(({ logger, context, traceId }) => [logger, context.path, context.user, traceId])).toEqual([
    ["App", "/admin/x", undefined, records[0].traceId],
    ["App", "/admin/x", "ann", records[0].traceId],
    ["http", "/admin/x", "ann", records[0].traceId],
  ]);
});

it.each([
  [() => httpContext({ log: true }), /takes a request handler first/],
  [() => expressContext({ logs: true }), /has no option "logs"/],
  [() => expressContext({ user: "ann" }), /user must be a function/],
  [() => expressContext({ headers: {} }, {}, () => {}), /Write app\.use\(expressContext\(options\)\)/],
  [() => fastifyContext(fastify()), /app\.addHook\("onRequest"/],
  [() => fastifyContext({ log: "loud" }), /log must be true, false or one of trace/],
  [() => fastifyContext({ proxies: true }), /proxies must be how many/],
])("refuses %s", (misuse, message) => {
  expect(misuse).toThrow(message);
});
