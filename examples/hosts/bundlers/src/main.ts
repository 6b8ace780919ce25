import { Orders, total } from "./orders.js";
import { Stock } from "./stock.js";

const orders = new Orders();
if (new Stock().has("tea")) orders.place("tea", 2);
void total([3, 4]);

try {
  orders.place("tea", 0);
} catch (error) {
  console.log((error as Error).stack);
}
