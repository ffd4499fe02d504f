// The regular expressions of the installed packages are JavaScript, so none may be taken for PCRE's.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";

import { Pattern, init } from "aardio-pattern";
import ts from "typescript";

await init();

function literals() {
  const [folder, all] = [new URL("../node_modules/", import.meta.url), new Set()];
  const visit = (node) => {
    if (ts.isRegularExpressionLiteral(node)) all.add(node.text);
    ts.forEachChild(node, visit);
  };
  for (const name of fs.readdirSync(folder, { recursive: true })) {
    const file = new URL(name, folder);
    if (/\.[cm]?js$/.test(name) && fs.statSync(file).isFile()) {
      visit(ts.createSourceFile(name, fs.readFileSync(file, "utf8"), ts.ScriptTarget.Latest));
    }
  }
  return [...all];
}

const namesPcre = (source, flags) =>
  new Pattern(source, { syntax: "ecmascript", unicode: flags.includes("u"), unicodeSets: flags.includes("v") })
    .warnings()
    .some(({ message }) => message.includes("`pcre`"));

test("correct JavaScript gets no warning of PCRE's habits", () => {
  const all = literals();
  assert.ok(all.length > 500, `only ${all.length} expressions`);
  assert.ok(namesPcre("[[:alpha:]]", "") && !namesPcre("[^]*", ""));
  assert.deepEqual(
    all.filter((literal) => namesPcre(...(/^\/(.*)\/(\w*)$/s.exec(literal) ?? []).slice(1))),
    [],
  );
});
