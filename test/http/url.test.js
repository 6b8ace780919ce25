import { withContext } from "log-weaver";
import { expect, it, vi } from "vitest";
import { collect, frameworks, note, send } from "./servers.js";

async function recordsOf(url) {
  const records = collect({ mask: ["pin", "$otp", { name: "card.number", last: 4 }] });
  const port = await frameworks["node:http"]({ log: true, user: () => "ann" }, (_request, response) => {
    withContext({ tenant: "a" }, note);
    response.end();
  });
  await send(port, url);
  await vi.waitUntil(() => records.length === 2);
  return records;
}

it.each([
  ["page=2&q=a+b%20c&flag&empty=&at=12:30&bad=%zz%ff", "page=2&q=a+b%20c&flag&empty=&at=12:30&bad=%zz%ff"],
  ["access_token=s3cr3t&page=2&API-KEY=s3cr3t", "access_token=***&page=2&API-KEY=***"],
  ["token=s3cr3t&token=a=s3cr3t;s3cr3t", "token=***&token=***"],
  ["p%61ssword=s3cr3t&api+key=s3cr3t&%zztoken=s3cr3t", "p%61ssword=***&api+key=***&%zztoken=***"],
  ["user[pass]=s3cr3t&user%5Bauth%5D%5B0%5D=s3cr3t", "user[pass]=***&user%5Bauth%5D%5B0%5D=***"],
  ["code=s3cr3t&key=s3cr3t&X-Amz-Signature=s3cr3t&zipcode=1", "code=***&key=***&X-Amz-Signature=***&zipcode=1"],
  ["PIN=s3cr3t&%70in[]=s3cr3t&$otp=s3cr3t&spin=1", "PIN=***&%70in[]=***&$otp=***&spin=1"],
  ["card[number]=s3cr3t1234", "card[number]=***1234"],
  ["next=%2Fin%3Fpin%3Ds3cr3t%26a%3D1", "next=%2Fin%3Fpin%3D***%26a%3D1"],
  ["next=%252Fin%253Fpin%253Ds3cr3t", "next=%252Fin%253Fpin%253D***"],
  ["a=1;pin=s3cr3t", "a=1%3Bpin%3D***"],
  ["h=Bearer%20s3cr3t", "h=Bearer%20***"],
  ["where=%7B%22pin%22:%22s3cr3t%22%7D", "where=%7B%22pin%22%3A%22***%22%7D"],
])("logs the query %s as %s", async (query, masked) => {
  const records = await recordsOf(`/a?${query}`);
  expect(records[0].context.query).toBe(masked);
  expect(JSON.stringify(records)).not.toContain("s3cr3t");
});

it("masks a session id in the path", async () => {
  expect((await recordsOf("/a;jsessionid=s3cr3t"))[0].context.path).toBe("/a;jsessionid=***");
});

it("cuts a long URL, so that it crowds out no other field", async () => {
  const [{ context }] = await recordsOf(`/${"p".repeat(7000)}?${"q=1&".repeat(1800)}`);
  expect(context).toMatchObject({ path: `/${"p".repeat(499)}…`, ip: "127.0.0.1", tenant: "a", user: "ann" });
  expect(context.query).toHaveLength(501);
});
