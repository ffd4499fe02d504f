import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { BudgetError, Pattern, escape, init } from "aardio-pattern";

import { ROOT, read } from "./support.js";

assert.throws(() => new Pattern("a"), /await init\(\)/);
await init();

function generator(seed) {
  const below = (limit) => Math.floor(((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) / 2 ** 32) * limit);
  return { below, pick: (choices) => choices[below(choices.length)] };
}

// The case files' texts are mostly shorter than a vector.
test("long texts, and translations, against RegExp", () => {
  const sources =
    String.raw`\d+ \w{12} [^a\x20]+ needle [xQ中]a (cat|dog|needle|中文)\b [\u4e00-\u9fa5]+ a.*?Q7 (\w+)Q\d
    \s+$ [~\x00\x7f] 😀+ ^.{3} \p{L}+ (?<=a)[b-y]{2,}`.split(/\s+/);
  const pieces = ["a", "b", " ", "Q", "7", "needle", "cat", "中", "文", "😀", "é", "\n", "~", "\0", "abcdefghijklmnop"];
  const { below, pick } = generator(1);
  let translated = 0;
  for (let round = 0; round < 1500; round++) {
    const [source, ignoreCase, filler, rarity] = [pick(sources), below(4) === 0, pick(pieces), pick([1, 5, 200])];
    const text = Array.from({ length: below(1500) }, () => (below(rarity) ? filler : pick(pieces))).join("");
    const expected = [...text.matchAll(new RegExp(source, ignoreCase ? "gdui" : "gdu"))].map((match) => [
      ...match.indices,
    ]);
    const regex = new Pattern(source, { syntax: "ecmascript", ignoreCase });
    const { source: spelled, unicode } = regex.toAardio();
    translated += Number(spelled !== source);
    for (const pattern of [regex, new Pattern(spelled, { unicode })]) {
      const found = pattern
        .findAll(text)
        .map((match) => [match, ...match.groups].map(({ start, end }) => [start, end]));
      assert.deepEqual(found, expected, `${pattern.source} in round ${round}`);
    }
  }
  assert.ok(translated > 500);
});

test("the module has simd128 code", () => {
  const module = fs.readFileSync(new URL("../dist/apat.wasm", import.meta.url));
  // i8x16.swizzle, which the portable scans never compile to. Some pairs of bytes are that by chance.
  assert.ok(module.toString("latin1").split("\xfd\x0e").length > 300);
});

test("offsets are those of JavaScript", () => {
  const pattern = new Pattern(String.raw`(.)()(\d)`);
  const { start, end, text, groups } = pattern.find("😀1 中2 😀3", 3);
  assert.deepEqual([start, end, text, groups[2]], [4, 6, "中2", { start: 5, end: 6, text: "2" }]);
  assert.equal(pattern.find("😀1 😀2", 1).start, 4);
  assert.equal(pattern.replace("😀1 中2", String.raw`\2`), "3 6");
  assert.equal(pattern.find("a1", 3), undefined);
  assert.equal(new Pattern("(?<n>a)|(?<n>b)", { syntax: "ecmascript" }).find("b").named.n.text, "b");
  assert.throws(() => new Pattern("😀(ab)+"), { kind: "OperatorOnCapture", start: 6, end: 7, suggestion: "😀(<ab>+)" });
});

test("replacing, splitting and escaping", () => {
  const letter = new Pattern(String.raw`\a`);
  assert.equal(
    letter.replace("\uFEFFa b c", ({ text }) => (text === "a" ? undefined : "$&"), 2),
    "\uFEFFa $& c",
  );
  assert.equal(letter.replace("\uFEFFa", "b"), "\uFEFFb");
  assert.deepEqual(
    letter.replace(Uint8Array.of(255, 97), () => "中"),
    Uint8Array.of(255, 228, 184, 173),
  );
  assert.deepEqual(letter.split("1a中b"), ["1", "中", ""]);
  assert.ok(new Pattern(`^${escape("@<a:b>%")}$`).test("@<a:b>%"));
});

test("bad input gets a clear error, and harms no later call", () => {
  const byByte = new Pattern(".", { unicode: false });
  assert.throws(() => byByte.find("中"), /splits a character/);
  assert.throws(() => byByte.replace("中", "x", 1), /splits a character/);
  assert.throws(() => byByte.find("a\uD800"), /lone surrogate, at index 1/);
  assert.throws(() => byByte.find(1), /expected a string/);
  assert.throws(() => byByte.find("a", -1), /start must be/);
  assert.throws(() => new Pattern("a", { ignorecase: true }), /no option ignorecase/);
  assert.throws(
    () => new Pattern(String.raw`(.*)(.*)\2\1\d`, { maxSteps: 1e4 }).find("a".repeat(500) + "b1"),
    BudgetError,
  );
  assert.equal(byByte.count("中"), 3);
});

test("more patterns than the module keeps", () => {
  const patterns = Array.from({ length: 700 }, (_, number) => new Pattern(`^${number}$`));
  assert.ok(patterns.every((pattern, number) => pattern.test(String(number)) && !pattern.test(`${number + 1}`)));
});

test("the manual's example runs from the packed package, outside the checkout", () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "apat-"));
  const run = (command, ...args) => execFileSync(command, args, { cwd: folder, encoding: "utf8" });
  try {
    fs.writeFileSync(path.join(folder, "package.json"), '{"type": "module"}');
    const packed = run("npm", "pack", "--silent", fileURLToPath(new URL("bindings/wasm", ROOT))).trim();
    run("npm", "install", "--silent", "--offline", "--no-audit", packed);
    const licence = fs.readFileSync(path.join(folder, "node_modules/aardio-pattern/dist/LICENSE-UNICODE"), "utf8");
    assert.match(licence, /^UNICODE LICENSE V3/);
    const [, example] = /```js\n(.*?)```/s.exec(read("docs/javascript.md"));
    fs.writeFileSync(path.join(folder, "example.js"), example);
    assert.deepEqual(
      run("node", "example.js").trimEnd().split("\n"),
      [...example.matchAll(/; \/\/ (.*)/g)].map((line) => line[1]),
    );
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
});
