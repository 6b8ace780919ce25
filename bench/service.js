// Source text of a service class, for the suites that measure builds.

/** A module whose class has `count` methods, each with a branch, a call and two returns, or with one line. */
export function service(count, { annotated, name = "Orders", oneLine = false }) {
  const methods = Array.from(
    { length: count },
    (_, index) => `
  ${annotated ? '@LogEnteringAndExiting("id")' : ""}
  find${index}(id: string, limit: number): Row[] {
    ${oneLine ? "return this.rows.get(id)!;" : longBody(index)}
  }`,
  );
  return `${annotated ? 'import { LogEnteringAndExiting } from "log-weaver";' : ""}
interface Row { total: number }
export class ${name} {
  rows = new Map<string, Row[]>();${methods.join("\n")}
}`;
}

function longBody(least) {
  return `if (!this.rows.has(id)) return [];
    const rows = this.rows.get(id)!.filter((row) => row.total > ${least});
    return rows.slice(0, limit);`;
}
