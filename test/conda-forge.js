// Programs that the tests need and the machine lacks, from conda-forge.
import { execFile, spawnSync } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";

export const hasMicromamba = () => spawnSync("micromamba", ["--version"]).status === 0;

/** Installs a package into a new folder, and gives the folder of its programs. */
export async function fromCondaForge(spec, folder) {
  const channel = ["--override-channels", "--channel", "conda-forge"];
  await promisify(execFile)("micromamba", ["create", "--yes", "--quiet", "--prefix", folder, ...channel, spec]);
  return join(folder, "bin");
}
