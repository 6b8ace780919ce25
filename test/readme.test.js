import { readdirSync, readFileSync, existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { formatRecord } from "log-weaver";
import { expect, test } from "vitest";
import { collect, compile, load, root } from "./weave.js";

const read = (page) => readFileSync(join(root, page), "utf8");

test("the README's before, after and log are what the plugin gives", () => {
  const section = read("README.md").split("## Before and after")[1];
  const [source, emitted, log] = [...section.matchAll(/^```\w+\n([^]*?)\n```/gm)].map(([, code]) => code);
  expect(compile(source)).toBe(emitted);

  const records = collect();
  load(source);
  const untimed = (line) => line.replace(/^[\d:.]+ DEBUG | [\d.]+ms$/g, "");
  expect(records.map((record) => untimed(formatRecord(record)))).toEqual(log.split("\n").map(untimed));
});

test("every link in the manual leads to a file, and to a heading in it", () => {
  const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)];
  const anchors = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/]\((?!https:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(pages.length);
  expect(
    links.filter(
      ({ target, anchor }) => !existsSync(join(root, target)) || (anchor && !anchors(target).includes(anchor)),
    ),
  ).toEqual([]);
});
