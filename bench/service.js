// Source text of a service class, for the suites that measure builds.

/** A module whose class has `count` methods, each with a branch, a call and two returns. */
export function service(count, { annotated, name = "Orders" }) {
  const methods = Array.from(
    { length: count },
    (_, index) => `
  ${annotated ? '@LogEnteringAndExiting("id")' : ""}
  find${index}(id: string, limit: number): Row[] {
    if (!this.rows.has(id)) return [];
    const rows = this.rows.get(id)!.filter((row) => row.total > ${index});
    return rows.slice(0, limit);
  }`,
  );
  return `${annotated ? 'import { LogEnteringAndExiting } from "log-weaver";' : ""}
interface Row { total: number }
export class ${name} {
  rows = new Map<string, Row[]>();${methods.join("\n")}
}`;
}
