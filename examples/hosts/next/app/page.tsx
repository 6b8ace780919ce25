import { Orders } from "../src/orders";
import { Receipt } from "./receipt";

export default async function Page({ searchParams }: { searchParams: Promise<{ item?: string }> }) {
  const { item = "tea" } = await searchParams;
  return <Receipt text={new Orders().place(item, 2)} />;
}
