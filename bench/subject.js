// The one-line method that most suites time. Each variant is a module of its own, so no call site is shared.
import { load } from "../test/weave.js";

export const CALLS = 2000;

/**
 * Gives `run`, which makes `CALLS` calls that each depend on the last, and the class, for a peer to wrap.
 */
export function subject(
  { annotation = "", async = false, body = "return (a + b) | 0;", prelude = "", name = "Till" } = {},
  options,
) {
  return load(
    `import { LogEnteringAndExiting, LogThrowing, defineAspect } from "log-weaver";
    export const shared: any = {};
    ${prelude}
    export class ${name} {
      ${annotation} ${async ? "async" : ""} add(a: number, b: number) { ${body} }
    }
    const till = new ${name}();
    export ${async ? "async" : ""} function run() {
      let sum = 0;
      for (let index = 0; index < ${CALLS}; index++) sum = ${async ? "await" : ""} till.add(sum, index);
      return sum;
    }`,
    options,
  );
}

export const LOGGED = '@LogEnteringAndExiting("a", "b")';
