import { delimiter, dirname, join } from "node:path";
import { fromCondaForge, hasMicromamba } from "../../conda-forge.js";

const [major, minor] = process.versions.node.split(".").map(Number);
const runsBabel8 = (major === 22 && minor >= 18) || (major === 24 && minor >= 11) || major > 24;

/** An environment whose `node` runs Babel 8 and strips types: this one, or one installed under `folder`. */
export async function newerNode(folder) {
  if (!runsBabel8 && !hasMicromamba()) {
    throw new Error(`Babel 8 needs Node ^22.18 or >=24.11, not ${process.version}. Use one, or install micromamba.`);
  }
  const bin = runsBabel8 ? dirname(process.execPath) : await fromCondaForge("nodejs>=22.18,<23", join(folder, "node"));
  return { PATH: bin + delimiter + process.env.PATH };
}
