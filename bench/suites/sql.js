// Records a second from woven calls into an SQLite file, beside a bare loop that inserts the same rows, ready made.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import Database from "better-sqlite3";
import { configure, withContext, withTrace } from "log-weaver";
import { sqliteSink } from "log-weaver/sql";
import { load } from "../../test/weave.js";
import { median, report } from "../compare.js";

const COUNT = 100_000;
const BATCH = 1000;
const ROUNDS = 5;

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

/** Gives a function that tells the records a second since now. */
function stopwatch() {
  const start = performance.now();
  return () => (COUNT * 1000) / (performance.now() - start);
}

/** From the first call until the last row is committed. */
async function throughSink(database) {
  const sink = sqliteSink(database, { batchSize: BATCH });
  configure({ sinks: [sink] });
  const customers = new Customers();
  const rates = stopwatch();
  for (let id = 0; id < COUNT; id++) {
    customers.remove({ id, plan: "basic", email: `customer${id}@example.com` });
    // As in a server, the event loop turns between requests.
    if (id % 100 === 99) await nextTurn();
  }
  await sink.flush();
  return rates();
}

/** The same for `rows`, in transactions of the same size. */
function bare(database, rows) {
  sqliteSink(database); // only to make the table
  const insert = database.prepare(`INSERT INTO audit_log VALUES (${rows[0].map(() => "?")})`);
  const insertAll = database.transaction((batch) => batch.forEach((row) => insert.run(row)));
  const rates = stopwatch();
  for (let first = 0; first < rows.length; first += BATCH) insertAll(rows.slice(first, first + BATCH));
  return rates();
}

async function round() {
  const folder = mkdtempSync(join(tmpdir(), "log-weaver-bench-"));
  const databases = ["sink.db", "bare.db"].map((name) => new Database(join(folder, name)));
  try {
    const context = { user: "admin", method: "DELETE", path: "/customers", ip: "127.0.0.1" };
    const sink = await withTrace(() => withContext(context, () => throughSink(databases[0])));
    const rows = databases[0].prepare("SELECT * FROM audit_log").raw().all();
    if (rows.length !== COUNT) throw new Error(`${rows.length} of ${COUNT} records arrived.`);
    return { sink, bare: bare(databases[1], rows) };
  } finally {
    for (const database of databases) database.close();
    rmSync(folder, { recursive: true });
  }
}

const rounds = [];
while (rounds.length < ROUNDS) rounds.push(await round());
report("woven calls into an SQLite file", "", Math.round(median(rounds.map(({ sink }) => sink))), {
  unit: "a second",
  least: 20_000,
});
report("  time for each record", "bare prepared inserts", median(rounds.map(({ sink, bare }) => bare / sink)));
