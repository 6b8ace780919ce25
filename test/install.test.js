import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { missingBinaries } from "../scripts/missing-binaries.js";
import { CHECKOUT, exec, node, sandbox, succeed } from "./hosts/sandbox.js";

const HERE = { os: [process.platform], cpu: [process.arch] };
const SCRIPT = JSON.stringify(pathToFileURL(join(CHECKOUT, "scripts/install.js")));

/** A project that needs one binary, from a registry on loopback whose first downloads break off midway. */
async function project({ breaks, optional }) {
  const manifest = { name: "binary", version: "1.0.0", ...HERE };
  const source = sandbox({ "package.json": JSON.stringify(manifest) });
  await succeed(source, ["npm", "pack"]);
  const tarball = readFileSync(join(source, "binary-1.0.0.tgz"));
  const integrity = `sha512-${createHash("sha512").update(tarball).digest("base64")}`;

  const server = createServer((request, response) => {
    if (request.url === "/binary") {
      const dist = { integrity, tarball: `${registry}/binary/-/binary-1.0.0.tgz` };
      response.end(JSON.stringify({ name: "binary", versions: { "1.0.0": { ...manifest, dist } } }));
    } else if (breaks-- > 0) {
      response.writeHead(200, { "content-length": tarball.length });
      response.write(tarball.subarray(0, 20), () => response.destroy());
    } else response.end(tarball);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const registry = `http://127.0.0.1:${server.address().port}`;

  const root = { [optional ? "optionalDependencies" : "dependencies"]: { binary: "1.0.0" } };
  const packages = { "": root, "node_modules/binary": { version: "1.0.0", integrity, optional, ...HERE } };
  const folder = sandbox({
    "package.json": JSON.stringify(root),
    "package-lock.json": JSON.stringify({ lockfileVersion: 3, packages }),
    "install.mjs": `import { installLocked } from ${SCRIPT}; await installLocked(process.cwd());`,
  });
  const env = {
    npm_config_registry: registry,
    npm_config_noproxy: "127.0.0.1",
    npm_config_cache: join(folder, "cache"),
    npm_config_fetch_retries: "0",
    npm_config_update_notifier: "false",
  };
  return { binary: join(folder, "node_modules/binary"), install: () => exec(folder, node("install.mjs"), env) };
}

test.each([
  [true, "npm ci left out node_modules/binary. Trying again."],
  [false, "npm ci failed. Trying again."],
])("a download that breaks off is repeated (optional: %s)", async (optional, told) => {
  const { binary, install } = await project({ breaks: 1, optional });
  expect(await install()).toMatchObject({ code: 0, stderr: expect.stringContaining(told) });
  expect(existsSync(binary)).toBe(true);
});

test("a binary that never arrives fails the install, by name", async () => {
  const { install } = await project({ breaks: Infinity, optional: true });
  expect(await install()).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("npm ci left out node_modules/binary, after 4 tries"),
  });
});

test("a whole install is left alone, and one that lacks a binary is mended", async () => {
  const { binary, install } = await project({ breaks: 0, optional: true });
  await install();
  expect(await install()).toMatchObject({ code: 0, stdout: "" });
  rmSync(binary, { recursive: true });
  await install();
  expect(existsSync(binary)).toBe(true);
});

test("only this platform's binaries count as missing", () => {
  const packages = {
    here: HERE,
    "as-text": { os: process.platform },
    "not-elsewhere": { os: ["!plan9"] },
    installed: HERE,
    "not-here": { os: [`!${process.platform}`] },
    "other-os": { ...HERE, os: ["plan9"] },
    "other-cpu": { cpu: ["wasm32"] },
    "other-libc": { ...HERE, libc: ["bionic"] },
    "for-all": { optional: true },
  };
  const folder = sandbox({ "package-lock.json": JSON.stringify({ packages }), "installed/package.json": "{}" });
  expect(missingBinaries(folder)).toEqual(["here", "as-text", "not-elsewhere"]);
});
