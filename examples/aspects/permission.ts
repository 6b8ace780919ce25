import { AsyncLocalStorage } from "node:async_hooks";
import { defineAspect } from "log-weaver";

type Role = "clerk" | "manager";

const session = new AsyncLocalStorage<{ name: string; roles: Role[] }>();

const RequireRole = defineAspect<{ role: Role }>({
  before({ className, method, options: { role } }) {
    if (!session.getStore()?.roles.includes(role)) throw new Error(`${className}.${method} needs the role ${role}`);
  },
});

class Orders {
  @RequireRole({ role: "clerk" })
  cancel(id: number, paid: boolean): string {
    return paid ? this.#refund(id) : `order ${id} cancelled`;
  }

  // A proxy around the object would never see this call.
  @RequireRole({ role: "manager" })
  #refund(id: number): string {
    return `order ${id} refunded`;
  }
}

function attempt(name: string, roles: Role[], work: () => string): void {
  try {
    console.log(`${name}: ${session.run({ name, roles }, work)}`);
  } catch (error) {
    console.log(`${name}: ${(error as Error).message}`);
  }
}

const orders = new Orders();
attempt("guest", [], () => orders.cancel(1, false));
attempt("Ada", ["clerk"], () => orders.cancel(1, false));
attempt("Ada", ["clerk"], () => orders.cancel(2, true));
attempt("Grace", ["clerk", "manager"], () => orders.cancel(2, true));
