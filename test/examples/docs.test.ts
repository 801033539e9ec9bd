// The manual: its tutorials' commands, shortened, and its links.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, scratch, startCli } from "../helpers/cli.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));
const read = (page: string) => readFileSync(join(ROOT, page), "utf8");

/** Fewer atoms, and a few sweeps in place of any stopping rule. */
function shortened(command: string) {
  const sweeps = /pigs/.test(command) ? 400 : /dmc/.test(command) ? 3e4 : 2e4;
  return command
    .replace(/--(sweeps|seconds|target-error) \S+/, `--sweeps ${sweeps}`)
    .replace(/--atoms \d+/, "--atoms 14");
}

async function follow(page: string) {
  const text = read(page).replaceAll(" \\\n", " ");
  const cwd = scratch();
  for (const [, command] of text.matchAll(/^shadow-vmc (.*)$/gm)) {
    const { status, stderr } = await startCli(shortened(command), { cwd }).done;
    assert.is(status, 0, `${page}, ${command}: ${stderr}`);
  }
  const files = [...text.matchAll(/`([\w/-]+\.(?:svg|html|csv|toml|json))`/g)].map(([, path]) => path);
  assert.ok(
    files.some((path) => readFileSync(join(cwd, path), "utf8").includes("<svg")),
    `${page} ends in no plot`,
  );
  assert.equal(
    files.filter((path) => !existsSync(join(cwd, path))),
    [],
    page,
  );
}

test("each tutorial's commands lead to a plot, and to every file that it names", async () => {
  const tutorials = PAGES.filter((page) => page.includes("tutorials/"));
  assert.ok(tutorials.length >= 3);
  await Promise.all(tutorials.map(follow));
});

function anchorsOf(page: string) {
  return [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, "")
      .replaceAll(" ", "-"),
  );
}

test("every link leads to a file, and to a heading in it; and the README leads to every page", () => {
  const links = PAGES.flatMap((page) =>
    [...read(page).matchAll(/(?:\]\(|src=")(?!https?:)([^)"#]*)(?:#([^)]*))?[)"]/g)].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  const isBroken = ({ target, anchor }) =>
    !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  assert.equal(links.filter(isBroken), []);
  assert.equal(
    PAGES.filter((page) => !links.some((link) => link.page === "README.md" && link.target === page)),
    ["README.md"],
  );
});

test.run();
