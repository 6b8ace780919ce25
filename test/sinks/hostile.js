import { Writable } from "node:stream";
import { withContext } from "log-weaver";
import { logCall } from "./calls.js";

/** Text that one logger or another would take for a format, a new line or an order to the terminal. */
export const HOSTILE = "%d %s %c %% {braces} {{two}} }} \nERROR forged\r\x1b[31m\u009b\u2028\u202e";

/** How it looks in a line of text, and as a value there. */
export const ESCAPED = "%d %s %c %% {braces} {{two}} }} \\nERROR forged\\u000d\\u001b[31m\\u009b\\u2028\\u202e";
export const QUOTED = `"${ESCAPED.replace("\\u000d", "\\r")}"`;

/** Fields with the names that loggers keep for themselves. */
export const RESERVED = { level: "fatal", message: "forged", msg: "forged", time: 0, splat: ["x"] };

/** One record at `info`, with all of the above in its message, values, tags and context. */
export function logHostile() {
  withContext(RESERVED, () =>
    logCall("Orders.place", {
      level: "info",
      events: ["exiting"],
      values: { text: HOSTILE, ...RESERVED },
      tags: () => RESERVED,
      messages: { exiting: "{args.text}" },
    }),
  );
}

/** A stream that keeps what it is given. With a `delay`, each write takes that long. */
export function memoryStream(delay) {
  let text = "";
  const write = (chunk, _encoding, done) => {
    const finish = () => ((text += chunk), done());
    if (delay) setTimeout(finish, delay);
    else finish();
  };
  const lines = () => text.split("\n").slice(0, -1);
  return Object.assign(new Writable({ write }), { lines, json: () => lines().map((line) => JSON.parse(line)) });
}
