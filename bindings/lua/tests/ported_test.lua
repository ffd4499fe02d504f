-- The programs in examples/ported, which use the module as aardio's own library would.

local same = require("check").same
local tests = {}

local function ported(name)
  return dofile((arg[0]:gsub("tests/run%.lua$", "examples/ported/" .. name .. ".lua")))
end

function tests.an_ini_reader()
  local ini = ported "ini" (table.concat({
    "version=2",
    "[mirror]",
    "; home = no",
    "url = https://example.org/get?a=1&b=2#top ; the first",
    "",
    "  proxy=http://localhost:8080/;session=7",
    "retries =",
    "[用户]",
    "名字 = 张三",
    "[mirror]",
    "last = yes",
  }, "\r\n"))
  same(ini[""], ini["用户"])({ version = "2" }, { ["名字"] = "张三" })
  same(ini.mirror)({
    url = "https://example.org/get?a=1&b=2#top",
    proxy = "http://localhost:8080/;session=7",
    retries = "",
    last = "yes",
  })
end

function tests.a_date_formatter()
  local format = ported "date"
  same(format("%d %b %Y, %H:%M", "2024-5-4 9:07"))("04 May 2024, 09:07")
  same(format("%F（%m月）100%% %q%", "1887/11/21"))("1887-11-21（11月）100% %q%")
end

function tests.a_markdown_pass()
  local render = ported "markdown"
  same(render "**a** `**b**` [c [1]](d(2)) ``[e](f) ` **g**``")(
    '<b>a</b> `**b**` <a href="d(2)">c [1]</a> ``[e](f) ` **g**``'
  )
  same(render "5` **long**\r\n```\r\nx = `a` ** b ** c[1](2)\r\n```\r\n**end**")(
    "5` <b>long</b>\n```\nx = `a` ** b ** c[1](2)\n```\n<b>end</b>"
  )
end

function tests.a_splitter_of_sentences()
  local sentences = ported "sentences"
  same(sentences "　　他说：“走吧！”π是3.14吗？！ 见a.txt文件.好……\n\n没有句号")({
    "他说：“走吧！”",
    "π是3.14吗？！",
    "见a.txt文件.",
    "好……",
    "没有句号",
  })
  same(sentences(nil))({})
end

return tests
