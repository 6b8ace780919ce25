import { LogEntering, LogEnteringAndExiting, LogExiting } from "log-weaver";

export interface Order {
  id: string;
  sku: string;
  quantity: number;
}

export class Orders {
  #stock = new Map([["tea", 3]]);

  @LogEnteringAndExiting("order")
  place(order: Order, cardToken: string): string {
    if (order.quantity === 0) return "empty";
    this.#reserve(order.sku, order.quantity);
    this.#charge(order.id, cardToken);
    return "placed";
  }

  @LogExiting("sku", "quantity")
  #reserve(sku: string, quantity: number): number {
    const left = (this.#stock.get(sku) ?? 0) - quantity;
    if (left < 0) throw new RangeError(`${sku} is sold out`);
    this.#stock.set(sku, left);
    return left;
  }

  @LogEntering("*", { level: "info" })
  #charge(orderId: string, cardToken: string): void {
    if (!cardToken) throw new Error(`order ${orderId} has no card`);
  }
}
