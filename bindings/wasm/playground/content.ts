/** The examples and the reference card. */

import type { Both } from "./language.js";
import type { State } from "./state.js";

export const PRESETS: { title: Both; state: Partial<State> }[] = [
  {
    title: ["Function calls: balanced pairs", "函数调用：对称匹配"],
    state: {
      pattern: "(\\w+)(%())",
      text: 'x = max(a, min(b, c));\nconsole.log("你好", f(x), (y + 1));\nbroken(a, (b);',
      template: "[\\1]\\2",
    },
  },
  {
    title: ["Keys and values: groups", "键值对：捕获组"],
    state: {
      pattern: "([\\w:]+)\\s*=\\s*(\\N+)",
      text: "width = 80\n标题=模式匹配\nurl = https://example.com/?a=1",
      template: '"\\1": "\\2",',
    },
  },
  {
    title: ["Dates: counts", "日期：量词"],
    state: {
      pattern: "(\\d{4})-(\\d\\d?)-(\\d\\d?)",
      text: "From 2024-02-29 to 2025-1-7, not 25-01-07.",
      template: "\\1年\\2月\\3日",
    },
  },
  {
    title: ["Image files: alternatives", "图片文件：多选一"],
    state: {
      pattern: "([\\w:]+)\\.(<jpe?g>|<png>|<gif>)!\\W",
      text: "cat.jpeg 风景.png notes.txt logo.GIF x.pngx",
      template: "\\1.webp",
      ignoreCase: true,
    },
  },
  {
    title: ["Thousands: metasequences", "千位分隔：元序列"],
    state: { pattern: "\\d{1,3}<,\\d{3}>+", text: "1,234,567 people, 12 cats and 8,000 dogs", template: "<\\0>" },
  },
  {
    title: ["Whole words: boundaries", "整个单词：边界断言"],
    state: { pattern: "!\\wcat!\\W", text: "cat concat cats (cat) cat_1 cat", template: "dog" },
  },
  {
    title: ["Pixels: lookahead", "像素值：预测断言"],
    state: { pattern: "\\d+<px>?=", text: "margin: 12px 3em 0 640px;", template: "[\\0]" },
  },
  {
    title: ["Chinese text: multibyte characters", "中文：多字节字符"],
    state: { pattern: ":+", text: "aardio 的模式匹配 is fast，也很简洁。", template: "[\\0]" },
  },
  {
    title: ["Doubled words: backreferences", "重复的单词：反向引用"],
    state: { pattern: "!\\w(\\a+) \\1!\\W", text: "It is is the the end of this island.", template: "\\1" },
  },
  {
    title: ["Nested tags", "嵌套的标签"],
    state: { pattern: "%<@<div>@><@</div>@>", text: "<div>a <div>b</div> c</div> <div>d</div>", template: "<div/>" },
  },
  {
    title: ["Reduplication: character mode", "叠词：字符模式"],
    state: { pattern: "([一-龥])\\1", text: "好好学习，天天向上。", template: "\\1々", unicode: true },
  },
  {
    title: ["Mistake: a colon is not a colon", "易错：冒号不是冒号"],
    state: { pattern: "\\d+:\\d+", text: "Lunch is at 12:30.", template: "noon" },
  },
  {
    title: ["Mistake: a habit from regex", "易错：正则的习惯写法"],
    state: { pattern: "\\.(jpg|png)", text: "cat.jpg dog.png", template: ".webp" },
  },
];

export const REFERENCE: { title: Both; rows: [string, ...Both][] }[] = [
  {
    title: ["Characters", "字符"],
    rows: [
      [".", "any byte, or in character mode any character", "任意字节；字符模式下是任意字符"],
      [":", "a multibyte character, such as `中`", "一个多字节字符，如 `中`"],
      ["\\d \\x", "a digit; a hexadecimal digit", "数字；十六进制数字"],
      ["\\a \\l \\u", "a letter; in lower case; in upper case", "字母；小写字母；大写字母"],
      ["\\w", "a letter, a digit or `_`", "字母、数字或 `_`"],
      ["\\s \\p \\c", "white space; punctuation; a control byte", "空白；标点；控制字符"],
      ["\\n \\r \\t \\z \\i", "LF; CR; tab; NUL; any ASCII", "换行；回车；制表符；NUL；任意 ASCII 字符"],
      ["\\D \\S \\N", "upper case: all but that class", "大写表示取反"],
      ["[a-z_] [^,]", "one of these; none of these", "其中之一；不在其中的"],
      ["\\: \\< \\% \\!", "the character itself", "这个字符本身"],
      ["<@a.b@>", "text as it stands; `<@@ab@>` in either case", "原始文本；`<@@ab@>` 忽略大小写"],
    ],
  },
  {
    title: ["Operators", "运算符"],
    rows: [
      ["<ab>", "a metasequence: one unit, which never backtracks inside", "元序列：作为一个整体，内部不回溯"],
      ["<^ab>", "as many bytes, where `ab` does not match", "同样长度、但不是 `ab` 的内容"],
      ["p? p* p+", "0 or 1; any number; 1 or more", "0 或 1 次；任意次；至少 1 次"],
      ["p{2} p{2,5}", "so many times", "指定的次数"],
      ["p*? p+?", "as few as will do; not inside `<>`", "惰性匹配，次数尽量少；不能用在 `<>` 里"],
      ["<ab>|<cd>", "one of the two neighbours", "紧邻的两个子模式之一"],
      ["p&q", "both at one place", "同一位置上两个都要匹配"],
      ["%() %<a><b>", "a balanced pair; `%()?` an innermost one", "对称匹配；`%()?` 只取最内层"],
    ],
  },
  {
    title: ["Places", "位置"],
    rows: [
      ["^ $", "the text's start and end, as the first and last byte", "文本的开头和结尾，只能写在模式两端"],
      ["!\\w !\\W", "a boundary: where a word starts; where it ends", "边界断言：单词的开头；单词的结尾"],
      ["p?= p?!", "p comes next; p does not", "预测断言：后面是 p；后面不是 p"],
    ],
  },
  {
    title: ["Groups", "捕获"],
    rows: [
      ["(p)", "captures, and takes no operator: write `(<ab>+)`", "捕获组，后面不能跟运算符：要写成 `(<ab>+)`"],
      ["()", "captures the position", "捕获位置"],
      ["\\1", "the text of group 1 again", "反向引用第 1 个捕获组"],
    ],
  },
];
