import { configure } from "log-weaver";
import { Orders } from "./orders.js";

configure({ level: "debug" });

const orders = new Orders();
for (const id of ["A-1", "A-2"]) {
  try {
    orders.place({ id, sku: "tea", quantity: 2 }, "tok_4242");
  } catch (error) {
    console.log(`Order ${id} was refused: ${(error as Error).message}`);
  }
}
