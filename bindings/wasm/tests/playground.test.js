// Drives the built page in headless Chromium, from a file: URL. With APAT_SCREENSHOTS=FOLDER it also
// saves pictures of it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, test } from "node:test";

import { chromium } from "playwright-core";

const PAGE = new URL("../dist/playground.html", import.meta.url).href;
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
after(() => browser.close());

/** Any request, and any error in the page, fails the test. */
function inPage(name, work, options = {}) {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1280, height: 860 }, locale: "en-US", ...options });
    const [page, troubles] = [await context.newPage(), []];
    context.on(
      "request",
      (request) =>
        /^(blob|data):/.test(request.url()) || request.url().startsWith(PAGE) || troubles.push(request.url()),
    );
    page.on("pageerror", (error) => troubles.push(error));
    page.on("console", (line) => line.type() === "error" && troubles.push(line.text()));
    // Only a page that hangs may fail by time, not one on a busy machine.
    page.setDefaultTimeout(300_000);
    /** The page has shown its outcome, and the editors have laid it out, which takes them a frame. */
    async function settled() {
      await page.locator("body:not([data-busy])").waitFor();
      await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    }
    /** An editor hears of a key some time after the browser does. The page then marks itself busy. */
    async function edit(action) {
      const edited = await page.evaluateHandle(() => ({
        promise: new Promise((done) => {
          const observer = new MutationObserver(() => "busy" in document.body.dataset && done(observer.disconnect()));
          observer.observe(document.body, { attributeFilter: ["data-busy"] });
        }),
      }));
      await action();
      await edited.evaluate(({ promise }) => promise);
    }
    const tools = {
      page,
      settled,
      texts: (selector) => settled().then(() => page.locator(selector).allTextContents()),
      async keys(text) {
        for (const key of text) await edit(() => page.keyboard.type(key));
      },
      // Playwright's `fill` selects in the DOM, which a redraw of the marks may undo.
      async type(id, text) {
        const editor = page.locator(`#${id} .cm-content`);
        await editor.press("ControlOrMeta+a");
        // Whether the page is still busy in its next task, which it must come to during a search.
        return editor.evaluate((element, pasted) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", pasted);
          element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
          return scheduler.postTask(() => "busy" in document.body.dataset, { priority: "user-blocking" });
        }, text);
      },
      open: (state) => page.goto("about:blank").then(() => page.goto(`${PAGE}#${new URLSearchParams(state)}`)),
      async picture(file) {
        await settled();
        if (process.env.APAT_SCREENSHOTS)
          await page.screenshot({ path: `${process.env.APAT_SCREENSHOTS}/${file}.png`, fullPage: true });
      },
    };
    await page.goto(PAGE);
    await work(tools);
    await context.close();
    assert.deepEqual(troubles, []);
  });
}

inPage(
  "matches, groups, the result and the explanation follow the typing",
  async ({ page, texts, type, keys, picture }) => {
    for (const file of ["playground", "playground.zh"]) {
      await picture(file);
      await page.click("#language");
    }
    await type("text", "😀 宽=1, h=22");
    await type("template", String.raw`\2=\1`);
    await type("pattern", String.raw`([\a:])=`);
    await texts("#status");
    await keys(String.raw`(\d+)`);
    assert.deepEqual(await texts("#text [class^=match]"), ["宽=1", "h=22"]);
    assert.deepEqual(await texts("#text .group-1"), ["1", "22"]);
    assert.deepEqual(await texts("#result .cm-line"), ["😀 1=宽, 22=h"]);
    assert.match((await texts("#explanation")).join(), /a digit, one or more times/);
    assert.deepEqual(await texts("#status"), ["2 matches"]);
  },
);

inPage(
  "an error and a warning stand under their place, and a click mends them",
  async ({ page, texts, open, type, picture }) => {
    await open({ pattern: String.raw`\w+\.(jpg|png)`, text: "cat.png at 12:30" });
    assert.deepEqual(await texts("#pattern .at-error"), ["|"]);
    await picture("error");
    const [bar, card] = await Promise.all(
      [".at-error", ".remark"].map((part) => page.locator(`#pattern ${part}`).boundingBox()),
    );
    const arrow = await page.locator(".pointing").evaluate((one) => parseFloat(getComputedStyle(one, "::before").left));
    assert.ok(card.y > bar.y && Math.abs(card.x + arrow - bar.x) < 6);
    await page.click("#pattern .remark button");
    assert.deepEqual(await texts("#text .match-0"), ["cat.png"]);

    await type("pattern", String.raw`\d+:\d+`);
    assert.deepEqual(await texts("#pattern .at-warning"), [":"]);
    assert.match((await texts("#miss")).join(), /got through 12\..*needs any multibyte character.*has :/);
    await picture("warning");
    await page.click("#pattern .remark button");
    await type("template", "$0");
    assert.deepEqual(await texts("#template h3"), ["This is not a group"]);
    assert.deepEqual(await texts("#text .match-0"), ["12:30"]);
  },
);

inPage("every preset works, and only the mistakes have remarks", async ({ page, texts }) => {
  const titles = (await texts("#presets option")).slice(1);
  assert.ok(titles.length >= 12);
  for (const label of titles) {
    await page.selectOption("#presets", { label });
    const [remarks, matches] = [await texts(".field .remark"), await texts("#text .match-0")];
    assert.deepEqual([remarks.length > 0, matches.length === 0], Array(2).fill(label.startsWith("Mistake")), label);
  }
});

inPage("bytes and characters", async ({ page, texts, open }) => {
  await open({ pattern: "..", text: "中文", template: String.raw`\0|` });
  assert.deepEqual(await texts("#result .cm-line"), [String.raw`\xE4\xB8|\xAD\xE6|\x96\x87|`]);
  await page.check("#characters");
  assert.deepEqual(await texts("#result .cm-line"), ["中文|"]);
});

inPage("a regex is translated, or refused at its place", async ({ page, texts, type, picture }) => {
  await type("text", "a.PNG 中文");
  await type("regex", String.raw`/\b(jpe?g|png)\b/i`);
  await texts("#translation");
  await page.click("#translation button");
  assert.deepEqual(await texts("#text .match-0"), ["PNG"]);
  await type("regex", String.raw`\s.`);
  assert.equal((await texts("#translation button")).length, 2);
  await page.click("#translation button");
  assert.deepEqual([await texts("#text .match-0"), await page.isChecked("#characters")], [[" 中"], true]);
  await picture("regex");
  await type("regex", "/x(ab)+/");
  assert.deepEqual(await texts("#regex .at-error"), ["(ab)"]);
});

inPage("a link holds the state", async ({ page, texts, type }) => {
  await type("pattern", "[A&#%+ ]+");
  await type("text", "a&#%+ \n中");
  await page.check("#ignore-case");
  await page.check("#characters");
  await page.click("#language");
  const before = await texts("main");
  await page.click("#link");
  const link = await page.evaluate(() => location.href);
  await page.goto("about:blank");
  await page.goto(link);
  assert.deepEqual(await texts("main"), before);
  assert.deepEqual([await texts("#status"), await page.isChecked("#characters")], [["1 处匹配"], true]);
});

inPage("what users write is only ever text", async ({ page, texts, open }) => {
  const markup = "<img src=x onerror=alert(1)><u>`<u>`</script>";
  for (const pattern of [`@${markup}`, `@${markup}!`, markup, `${markup})`]) {
    await open({ pattern, text: markup, template: `${markup}$1`, regex: markup });
    assert.deepEqual(await texts("#text .cm-line"), [markup]);
    assert.equal(await page.locator("main :is(img[src], u, script)").count(), 0);
  }
});

inPage("1 MB of text and a hopeless pattern leave the page alive", async ({ texts, type, keys, settled }) => {
  await type("text", `${"a".repeat(40)} 中文 f(x)\n`.repeat(20_000) + "-b1");
  await type("pattern", String.raw`\w+`);
  assert.match((await texts("#status")).join(), /^60,001 matches; the first 20,000/);

  assert.ok(await type("pattern", String.raw`(.*)(.*)(.*)\3\2\1b\d`), "the page answers while the worker searches");
  assert.deepEqual(await texts("#status"), ["Stopped: the search used up its budget"]);
  await keys("x");
  await type("pattern", "b1");
  await settled();
  assert.deepEqual(await texts("#status"), ["1 match"]);
});

inPage("a crowded line draws few elements, and a huge result is cut", async ({ page, texts, open }) => {
  await open({ pattern: "x*", text: "\x01".repeat(19_000), template: "y".repeat(100_000) });
  assert.deepEqual(await texts("#status"), ["19,001 matches; the first 2,000 are marked"]);
  assert.deepEqual(await texts("#result-status"), ["Only the first 2 MB are shown"]);
  assert.equal(await page.locator("#text .cm-specialChar").count(), 0);
});

inPage("an offer for an earlier text does nothing", async ({ page, texts, open }) => {
  await open({ pattern: "12:30" });
  await texts("#status");
  await page.evaluate(() => {
    document.querySelector("#ignore-case").click();
    document.querySelector("#pattern .remark button").click();
  });
  assert.deepEqual(await texts("#pattern .cm-line"), ["12:30"]);
});

inPage("a habit of PCRE gets a warning, and is translated as PCRE's on request", async ({ page, texts, type }) => {
  await type("regex", String.raw`\A[[:alpha:]]+`);
  assert.deepEqual(await texts("#regex h3"), ["This is PCRE's escape", "This is not a POSIX class"]);
  await page.check("#pcre");
  assert.deepEqual(await texts("#regex h3"), []);
  assert.match((await texts("#translation")).join(), /\^\\a\+/);
});

inPage("the keyboard reaches every control", async ({ page, texts, open }) => {
  await open({ pattern: "12:30", text: "12:30" });
  await texts("#status");
  const reached = [];
  for (let presses = 0; presses < 14; presses++) {
    await page.keyboard.press("Tab");
    reached.push(await page.evaluate(() => document.activeElement.closest("[id]").id));
  }
  const order =
    "presets link language ignore-case bytes pattern pattern text template result pcre regex explanation matches";
  assert.equal(reached.join(" "), order);
  await page.focus("#pattern .cm-content");
  for (const key of ["Enter", "Tab", "Enter"]) await page.keyboard.press(key);
  assert.deepEqual([await texts("#pattern .cm-line"), await texts("#status")], [[String.raw`12\:30`], ["1 match"]]);
});

inPage(
  "Chinese, on a phone",
  async ({ page, texts, type, picture }) => {
    await type("pattern", String.raw`(\w+):(%())`);
    assert.deepEqual(await texts("#pattern h3"), ["这不是冒号"]);
    assert.doesNotMatch(
      (await texts("main h2, #explanation td + td, #miss h3, #pattern .remark p")).join(),
      /[a-z]{3}/,
    );
    await picture("phone");
    await type("pattern", `${"x".repeat(300)}(a|b)+`);
    await texts("#status");
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 360));
  },
  { viewport: { width: 360, height: 700 }, locale: "zh-CN", isMobile: true, colorScheme: "dark" },
);
