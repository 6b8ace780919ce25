import { sandbox, start } from "../sandbox.js";

/** Opens a page in headless Chromium, and gives what its console has shown by the time it shows `last`. */
export async function consoleOf(url, last) {
  const folder = sandbox({});
  const flags = [
    "--headless",
    "--no-sandbox",
    "--disable-gpu",
    "--no-first-run",
    "--enable-logging=stderr",
    `--user-data-dir=${folder}`,
  ];
  // Only the page under test may be reached.
  const offline = [
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ];
  const { child, printed, ended } = start(folder, [process.env.CHROMIUM ?? "chromium", ...flags, ...offline, url]);
  await printed(last);
  child.kill();
  const { stderr } = await ended;
  return [...stderr.matchAll(/:CONSOLE.*?\] "(.*)", source: /g)].map(([, text]) => text).join("\n");
}
