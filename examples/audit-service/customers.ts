import { LogExiting } from "log-weaver";

export interface Customer {
  id: number;
  plan: string;
  cardNumber: string;
  owes: number;
}

export enum Operation {
  Update = "update",
  Delete = "delete",
}

export class Conflict extends Error {
  override name = "Conflict";
}

export class Customers {
  readonly #byId = new Map<number, Customer>([
    [1, { id: 1, plan: "basic", cardNumber: "4242424242424242", owes: 0 }],
    [2, { id: 2, plan: "basic", cardNumber: "5555555555554444", owes: 30 }],
  ]);

  find(id: number): Customer | undefined {
    return this.#byId.get(id);
  }

  @LogExiting("customer.id", "plan", {
    level: "info",
    tags: { module: "crm", operation: Operation.Update },
    message: "moved customer {customer.id} from {customer.plan} to {plan}",
  })
  async changePlan(customer: Customer, plan: string): Promise<void> {
    customer.plan = plan;
  }

  @LogExiting("customer", {
    level: "info",
    tags: { module: "crm", operation: Operation.Delete },
    messages: { exiting: "deleted customer {customer.id}", throwing: "could not delete customer {customer.id}" },
    mask: [{ name: "cardNumber", last: 4 }],
  })
  async remove(customer: Customer): Promise<void> {
    if (customer.owes > 0) throw new Conflict(`Customer ${customer.id} still owes ${customer.owes}.`);
    this.#byId.delete(customer.id);
  }
}
