// Runs the project's case files through the package, as bytes and as strings.

import assert from "node:assert/strict";
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { test } from "node:test";

import { Pattern, PatternError, init } from "aardio-pattern";

import { ROOT, cases } from "./support.js";

await init();

const field = (one, key) =>
  key in one ? Buffer.from(one[key]) : `${key}_hex` in one ? Buffer.from(one[`${key}_hex`], "hex") : undefined;

function check(one, source, options, asString) {
  const given = (bytes) => (asString ? bytes.toString() : bytes);
  const offset = (bytes, at) => given(bytes.subarray(0, at)).length + Math.max(at - bytes.length, 0);
  const [text, template] = [field(one, "text"), field(one, "template")];
  if (one.error) {
    const wrong = () => new Pattern(given(source), options).replace(given(text), given(template));
    return assert.throws(wrong, (error) => {
      assert.ok(error instanceof PatternError);
      assert.equal(error.kind, one.error);
      if (one.span && !asString) assert.deepEqual([error.start, error.end], one.span);
      if ("suggestion" in one)
        assert.equal(error.suggestion && Buffer.from(error.suggestion).toString(), one.suggestion ?? undefined);
      return true;
    });
  }
  const pattern = new Pattern(given(source), options);
  if (template) {
    const result = Buffer.from(pattern.replace(given(text), given(template), one.limit));
    // In a string, a position is written in UTF-16 units.
    if (!asString || !source.includes("()")) assert.deepEqual(result, field(one, "result"));
    return;
  }
  const found = pattern.findAll(given(text), { start: offset(text, one.start ?? 0) });
  assert.deepEqual(
    found.map((match) => [match, ...match.groups].map((group) => (group ? [group.start, group.end] : null))),
    one.spans.map((groups) => groups.map((span) => span && span.map((at) => offset(text, at)))),
  );
  if (!one.start) assert.equal(pattern.count(given(text)), found.length);
}

function checkAll(all, prepare) {
  assert.ok(all.length > 10);
  for (const one of all) {
    const [source, options] = prepare(one);
    const text = field(one, "text") ?? Buffer.of();
    const parts = [source, text, text.subarray(0, one.start), field(one, "template") ?? Buffer.of()];
    const keepsCharacters = options.unicode || options.syntax === "ecmascript" || text.every((byte) => byte < 0x80);
    try {
      check(one, source, options, false);
      if (keepsCharacters && parts.every(isUtf8)) check(one, source, options, true);
    } catch (error) {
      throw new Error(JSON.stringify(one), { cause: error });
    }
  }
}

const aardio = (unicode) => (one) => [field(one, "pattern"), { unicode, ignoreCase: one.ignore_case ?? false }];

test("byte mode", () => checkAll(cases("tests/cases/"), aardio(false)));

test("character mode", () => checkAll(cases("tests/cases/characters/"), aardio(true)));

const SHARED = "../shared/cases.jsonl";
test("the shared cases", { skip: !fs.existsSync(new URL(SHARED, ROOT)) && `${SHARED} is missing` }, () =>
  checkAll(cases(SHARED), aardio(false)),
);

test("ECMAScript", () => {
  const files = ["ecmascript", "differences", "groups", "nested_sets", "properties"];
  const all = files.flatMap((name) => cases(`tests/regex_cases/${name}.jsonl`)).filter((one) => !one.error);
  checkAll(all, (one) => {
    const literal = field(one, "literal");
    const has = (letter) => literal.includes(letter, literal.lastIndexOf("/"));
    const flags = { ignoreCase: has("i"), multiline: has("m"), dotAll: has("s"), sticky: has("y") };
    return [
      literal.subarray(1, literal.lastIndexOf("/")),
      { syntax: "ecmascript", unicode: has("u"), unicodeSets: has("v"), ...flags },
    ];
  });
});
