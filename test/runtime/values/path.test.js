import { valueAt } from "log-weaver";
import { expect, test } from "vitest";

let reads = 0;
class Link extends URL {
  get host() {
    return ++reads;
  }
}
const value = {
  list: [{ id: 7 }],
  none: null,
  map: new Map([[1, 2]]),
  link: new Link("https://example.test/a?b=1"),
  fake: Object.create(URL.prototype),
  get own() {
    return { id: ++reads };
  },
};

test.each([
  ["list.0.id", 7],
  ["list.length", 1],
  ["none.id", undefined],
  ["missing.id", undefined],
  ["map.size", 1],
  ["link.pathname", "/a"],
  ["link.searchParams.size", 1],
  ["link.host", "[Getter]"],
  ["own.id", "[Getter]"],
  ["fake.pathname", "[Unreadable]"],
])("%s gives %j, and runs no getter of the user's", (path, expected) => {
  expect(valueAt(value, ...path.split("."))).toBe(expected);
  expect(reads).toBe(0);
});
