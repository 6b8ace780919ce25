// An aspect is woven in one of three forms, by how much the compiler can see of it. All must behave alike.
import { compile, loadFiles } from "../weave.js";

const definition = (advice) => `import { defineAspect } from "log-weaver";
  export const seen = [];
  export const Watch = defineAspect({ ${advice} });`;

const IMPORT = `import { Watch, seen } from "./aspects.js"; export { seen };`;

/** Each loads `source`, in which `Watch` has `advice`, and `seen` is an exported list. */
export const forms = {
  "defined in the same file": (advice, source, options, babel) =>
    loadFiles({ "orders.js": compile(`${definition(advice)}\n${source}`, { aspects: ["Watch"], ...options }, babel) }),
  imported: (advice, source, options, babel) =>
    loadFiles({
      "orders.js": compile(`${IMPORT}\n${source}`, { aspects: ["Watch"], ...options }, babel),
      "aspects.js": definition(advice),
    }),
  "imported with around: false": (advice, source, options, babel) =>
    forms.imported(advice, source, { aspects: [{ name: "Watch", around: false }], ...options }, babel),
};

export const sameFile = forms["defined in the same file"];

/** All advice but `around`. */
export const WATCH = `
  before: (call) => void seen.push("before " + call.method),
  afterReturning: (call, result) => void seen.push("returned " + JSON.stringify(result)),
  afterThrowing: (call, error) => void seen.push("threw " + error.message),
  after: (call) => void seen.push("after " + call.method),`;
