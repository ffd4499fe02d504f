import assert from "node:assert/strict";
import { test } from "node:test";

import { BudgetError, PatternSet, init } from "aardio-pattern";

await init();

test("a set gives the first pattern, all that match, and every match", () => {
  const set = new PatternSet(["Edg/(?<version>\\d+)", "chrome", "\\d+"], { syntax: "ecmascript", ignoreCase: true });
  const first = set.first("😀 Chrome Edg/121");
  assert.deepEqual([first.pattern, first.start, first.named.version.text], [0, 10, "121"]);
  assert.equal(set.first("none"), undefined);
  assert.deepEqual(set.matches("7 Chrome"), [1, 2]);
  const all = (options) => set.findAll("7 Edg/8 chrome", options).map((m) => [m.pattern, m.text, m.groups.length]);
  assert.deepEqual(all().flat(), [2, "7", 0, 0, "Edg/8", 1, 1, "chrome", 0]);
  assert.deepEqual(all({ start: 3, limit: 1 }), [[2, "8", 0]]);
  assert.deepEqual(new PatternSet([]).findAll("a"), []);
});

test("an error names its pattern, and leaves nothing behind", () => {
  const expected = { name: "PatternError", pattern: 1, kind: "UnclosedGroup", message: /^pattern 1 of the set/ };
  assert.throws(() => new PatternSet(["a", "(b"]), expected);
  assert.deepEqual(new PatternSet(["b"]).matches("ab"), [0]);
  assert.throws(() => new PatternSet("ab"), TypeError);
  assert.throws(() => new PatternSet(["a", Uint8Array.of(98)]), /patterns 0 and 1/);
  assert.throws(() => new PatternSet(["\\d", "b"], { maxSteps: 20 }).first("a".repeat(10_000)), BudgetError);
});

test("a set that has lost its slot is compiled again", () => {
  const sets = Array.from({ length: 100 }, (_, number) => new PatternSet(["x", `<${number}>;`]));
  sets.forEach((set, number) => assert.equal(set.first(`${number};`).text, `${number};`));
});
