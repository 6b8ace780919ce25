import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The packages that a folder's lockfile names for this platform in particular, and that are not installed. */
export function missingBinaries(folder) {
  const { packages } = JSON.parse(readFileSync(join(folder, "package-lock.json"), "utf8"));
  const libc = libcFamily();
  return Object.entries(packages)
    .filter(([, entry]) => entry.os || entry.cpu)
    .filter(([, entry]) => allows(entry.os, process.platform) && allows(entry.cpu, process.arch))
    .filter(([, entry]) => allows(entry.libc, libc))
    .map(([path]) => path)
    .filter((path) => !existsSync(join(folder, path, "package.json")));
}

/** `field` is a manifest's `os`, `cpu` or `libc`: a name or a list, in which `!` rules a name out. */
function allows(field, name) {
  const names = [field ?? []].flat();
  if (names.includes(`!${name}`)) return false;
  return names.includes(name) || names.every((other) => other === "any" || other.startsWith("!"));
}

function libcFamily() {
  if (process.platform !== "linux") return undefined;
  process.report.excludeNetwork = true; // or the report looks up the name of each socket's peer
  return process.report.getReport().header.glibcVersionRuntime ? "glibc" : "musl";
}
