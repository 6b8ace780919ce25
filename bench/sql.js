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

/** Gives a function that tells the rates so far. The one by processor time holds on a busy machine too. */
function stopwatch() {
  const start = performance.now();
  const usage = process.cpuUsage();
  return () => {
    const { user, system } = process.cpuUsage(usage);
    return { wall: (COUNT * 1e3) / (performance.now() - start), cpu: (COUNT * 1e6) / (user + system) };
  };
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
const median = (measure) => rounds.map(measure).sort((a, b) => a - b)[ROUNDS >> 1];
const whole = (value) => Math.round(value).toLocaleString("en-US");
const print = (label, wall, cpu) => console.log(label.padEnd(32) + wall.padStart(10) + cpu.padStart(16));
const report = (label, format, measure) =>
  print(label, ...["wall", "cpu"].map((clock) => format(median((each) => measure(each, clock)))));

console.log(`${whole(COUNT)} records into an SQLite file, median of ${ROUNDS} rounds`);
print("", "records/s", "records/CPU s");
report("woven calls through sqliteSink", whole, ({ sink }, clock) => sink[clock]);
report("bare prepared inserts", whole, ({ bare }, clock) => bare[clock]);
report(
  "ratio",
  (ratio) => ratio.toFixed(2),
  ({ sink, bare }, clock) => sink[clock] / bare[clock],
);
