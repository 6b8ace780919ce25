// Records a second from woven calls into an SQLite file, beside a bare loop that inserts the same rows, ready made.
// Usage: node bench/sql.js [records]
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import Database from "better-sqlite3";
import { configure, withContext, withTrace } from "log-weaver";
import { sqliteSink } from "log-weaver/sql";
import { load } from "../test/weave.js";

const COUNT = Number(process.argv[2] ?? 100_000);
const BATCH = 1000;
const ROUNDS = 5;

if (!Number.isInteger(COUNT) || COUNT < 1) {
  console.error(`The number of records must be a whole number above 0, not "${process.argv[2]}".`);
  process.exit(2);
}

const { Customers } = load(`
  import { LogExiting } from "log-weaver";
  export class Customers {
    @LogExiting("customer", {
      level: "info",
      tags: { module: "crm", operation: "delete" },
      message: "deleted customer {customer.id}",
    })
    remove(customer: { id: number; plan: string; email: string }) {
      return { removed: true };
    }
  }`);

/** Seconds from the first call until the last row is committed. */
async function throughSink(database) {
  const sink = sqliteSink(database, { batchSize: BATCH });
  configure({ sinks: [sink] });
  const customers = new Customers();
  const start = performance.now();
  for (let id = 0; id < COUNT; id++) {
    customers.remove({ id, plan: "basic", email: `customer${id}@example.com` });
    // As in a server, the event loop turns between requests.
    if (id % 100 === 99) await nextTurn();
  }
  await sink.flush();
  return (performance.now() - start) / 1000;
}

/** The same for `rows`, in transactions of the same size. */
function bare(database, rows) {
  sqliteSink(database); // only to make the table
  const insert = database.prepare(`INSERT INTO audit_log VALUES (${rows[0].map(() => "?")})`);
  const insertAll = database.transaction((batch) => batch.forEach((row) => insert.run(row)));
  const start = performance.now();
  for (let first = 0; first < rows.length; first += BATCH) insertAll(rows.slice(first, first + BATCH));
  return (performance.now() - start) / 1000;
}

async function round() {
  const folder = mkdtempSync(join(tmpdir(), "log-weaver-bench-"));
  const databases = ["sink.db", "bare.db"].map((name) => new Database(join(folder, name)));
  try {
    const context = { user: "admin", method: "DELETE", path: "/customers", ip: "127.0.0.1" };
    const sinkSeconds = await withTrace(() => withContext(context, () => throughSink(databases[0])));
    const rows = databases[0].prepare("SELECT * FROM audit_log").raw().all();
    if (rows.length !== COUNT) throw new Error(`${rows.length} of ${COUNT} records arrived.`);
    return { sink: COUNT / sinkSeconds, bare: COUNT / bare(databases[1], rows) };
  } finally {
    for (const database of databases) database.close();
    rmSync(folder, { recursive: true });
  }
}

const rounds = [];
while (rounds.length < ROUNDS) rounds.push(await round());
const median = (measure) => rounds.map(measure).sort((a, b) => a - b)[ROUNDS >> 1];
const whole = (value) => Math.round(value).toLocaleString("en-US").padStart(8);

console.log(`${whole(COUNT).trim()} records into an SQLite file, median of ${ROUNDS} rounds`);
console.log(`woven calls through sqliteSink ${whole(median(({ sink }) => sink))} records/s`);
console.log(`bare prepared inserts          ${whole(median(({ bare }) => bare))} records/s`);
console.log(
  `ratio                          ${median(({ sink, bare }) => sink / bare)
    .toFixed(2)
    .padStart(8)}`,
);
