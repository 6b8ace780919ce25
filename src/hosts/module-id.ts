/** Queries that ask for a file as data or as a worker's address. The module is then not the file's code. */
const NOT_CODE = /(^|&)(raw|url|inline|worker|sharedworker)(&|$)/;

/** The file behind a bundler's module id, which may carry a query. Undefined for a module that is made up. */
export function fileOfId(id: string): string | undefined {
  const [path = "", query = ""] = id.split("?");
  if (id.startsWith("\0") || NOT_CODE.test(query)) return undefined;
  // webpack and Rspack each put a mark before a `#` that is part of the path.
  return path.replace(/(\.[cm]?[jt]sx?)#[^/\\]*$/, "$1").replace(/[\0\u200b]#/g, "#");
}
