import Database from "better-sqlite3";
import { defineAspect } from "log-weaver";

const db = new Database(":memory:");
db.exec(`
  CREATE TABLE accounts (name TEXT PRIMARY KEY, balance INTEGER NOT NULL CHECK (balance >= 0));
  INSERT INTO accounts VALUES ('ada', 100), ('grace', 0);
`);

// A savepoint is a transaction that can nest, so one transactional method may call another.
const Transactional = defineAspect({
  around({ proceed }) {
    db.exec("SAVEPOINT call");
    try {
      const result = proceed();
      db.exec("RELEASE call");
      return result;
    } catch (error) {
      // Some errors make SQLite roll back by itself.
      if (db.inTransaction) db.exec("ROLLBACK TO call; RELEASE call");
      throw error;
    }
  },
});

class Bank {
  @Transactional
  transfer(from: string, to: string, amount: number): void {
    this.#add(to, amount);
    this.#add(from, -amount);
  }

  @Transactional
  transferAll(from: string, to: string, amounts: number[]): void {
    for (const amount of amounts) this.transfer(from, to, amount);
  }

  #add(name: string, amount: number): void {
    const { changes } = db.prepare("UPDATE accounts SET balance = balance + ? WHERE name = ?").run(amount, name);
    if (!changes) throw new Error(`no account ${name}`);
  }
}

function attempt(label: string, work: () => void): void {
  let outcome = "committed";
  try {
    work();
  } catch (error) {
    outcome = `rolled back (${(error as Error).message})`;
  }
  const balances = db.prepare("SELECT name || '=' || balance FROM accounts ORDER BY name").pluck().all();
  console.log(`${label}: ${outcome}, ${balances.join(" ")}`);
}

const bank = new Bank();
attempt("30", () => bank.transfer("ada", "grace", 30));
attempt("30 from nobody", () => bank.transfer("nobody", "grace", 30));
attempt("50 twice", () => bank.transferAll("ada", "grace", [50, 50]));
