-- The calls that aardio's library relies on, and the spellings that docs/porting.md gives.

local apat, check = require "apat", require "check"
local same, fails, drain = check.same, check.fails, check.drain
local tests = {}

function tests.with_columns_max_limits_the_columns()
  local rows = {}
  for row in apat.lines("a=1=2\nb=2\nc=3", nil, "=", 2) do
    rows[#rows + 1] = row
  end
  same(rows)({ { "a", "1=2" }, { "b", "2" }, { "c", "3" } })
end

function tests.nil_has_no_pieces()
  same(apat.splitEx(nil), apat.splitEx(nil, ","), drain(apat.lines(nil)), apat.table(nil))({}, {}, {}, {})
  fails("string expected, got boolean", apat.lines, false)
end

function tests.a_function_in_a_table_is_called_with_the_values()
  local fields = { c = function(...) return table.concat({ ... }, "+") end, d = function() end, e = 1 }
  same(apat.replace("%c1 %d2 %e3", [[\%(\w)(\d)]], fields))("c+1 %d2 1", 3)
  same(apat.repline("c\nc", "c", fields))("c\nc", 2)
  fails("invalid replacement value (a function)", apat.replace, "a", "a", { a = function() return print end })
  fails("invalid replacement value (a function)", apat.replace, "a", "a", function() return print end)
end

function tests.map_finds_numbers_by_default()
  same(apat.map("1, -20 - 3-4 x007 99999999999999999999"))({ 1, -20, 7, 1e20 })
  same(apat.map("1 - 2", nil, function(found) return "<" .. found .. ">" end))({ "<1>", "<->", "<2>" })
  same(apat.map("1", nil, nil), apat.map("1", [[\d]], nil))({ 1 }, { "1" })
end

function tests.a_chain_may_be_a_list()
  local chain = { "%()", apat.compile [[(\a)(\d)]] }
  same(apat.map("a0 (b1 c2)", chain), apat.map("(b1)", chain, string.rep))({ "b", "c" }, { "b" })
  same(apat.reduce("a0 (b1 c2)", chain))("b", "1")
  same(apat.reduceReplace("a0 (b1)", chain, [[\2]]))("a0 (1)", 1)
  fails("bad argument #2 to 'map' (pattern expected, got boolean)", apat.map, "", { "a", true })
  fails("bad argument #2 to 'reduce' (pattern expected, got table)", apat.reduce, "", {})
end

function tests.map_by_key()
  local text, keys = "w=x h=2 (w=3 w=4)", { width = [[w=(\w)]], inner = { "%()", [[\d]] }, depth = "d=" }
  same(apat.map(text, keys))({ width = "x", inner = "3" })
  same(apat.map(text, keys, tonumber))({ width = 3, inner = 3 })
  same(apat.map(text, {}))({})
  fails("bad argument #2 to 'map' (pattern expected, got function)", apat.map, "", { key = print })
end

function tests.search_takes_its_receiver_first()
  local seen = {}
  same(apat.search(function(...) seen[#seen + 1] = { ... } end, "a0 (b1 c2)", "%()", [[(\a)(\d)]]))(2)
  same(seen)({ { "b", "1" }, { "c", "2" } })
  local list = { "old" }
  assert(apat.search(list, "a1", [[\a]]) == list and apat.search(list, "a1", [[(\a)()]]) == list)
  same(list, apat.compile("%()"):search({}, "0 (1)", [[\d]]))({ "old", "a", { "a", 2 } }, { "1" })
  fails("bad argument #2 to 'search' (string expected, got no value)", apat.search, {})
  fails("bad argument #3 to 'search' (pattern expected, got no value)", apat.search, print, "")
end

function tests.a_filter_drops_replaces_or_keeps()
  local answers = { ["(a)"] = false, ["(b)"] = "x y", ["(c)"] = true, ["(d)"] = 0 }
  local function filter(value)
    return answers[value]
  end
  same(apat.search({}, "(a) (b) (c) (d) (e)", "%()", filter, [[\a]]))({ "x", "y", "c", "d" })
  same(apat.search({}, "ab", string.upper, "."), apat.search({}, "ab", ".", string.upper))({ "A", "B" }, { "A", "B" })
  same(apat.search({}, "1a xb", [[(\w)(\a)]], tonumber))({ { "1", "a" } })
  same(apat.search("(b) (a)", "%()", filter, [[\a]], function() end))(2)

  local links = {}
  for _ = 1, 16 do
    table.move({ ".+", string.upper }, 1, 2, #links + 1, links)
  end
  same(apat.search({}, "a", table.unpack(links)))({ "A" })
  fails("more than 16 filters", apat.search, {}, "a", print, table.unpack(links))
end

function tests.table()
  local text = "a = 1=2\r\nnone\n#b=2\n;c=3\nHost:\tx #y\na2=u;v ; w"
  same(apat.table(text))({ a = "1=2", Host = "x #y", a2 = "u;v ; w" })
  same(apat.table(text, nil, nil, true))({ a = "1=2", Host = "x", a2 = "u;v" })
  same(apat.table("a=1&b=2&a=3", "=", "&"))({ a = "3", b = "2" })
end

function tests.crlf()
  local text = "a\r\nb\n\n \rc"
  same(apat.crlf(text), apat.crlf(text, false))("a\r\nb\r\n\r\n \r\nc", "a\r\nb\r\n\r\n \r\nc")
  same(apat.crlf(text, true), apat.crlf(text, [[\0]]))("a\nb\n\n \nc", [[a\0b\0\0 \0c]])
  same(apat.crlf(text, true, 1), apat.crlf(text, true, 0))("a\nb\n\nc", "a\nb\nc")
  fails("bad argument #2 to 'crlf' (string or boolean expected, got table)", apat.crlf, "", {})
end

function tests.expand()
  local names = { bin = "%home%/bin", home = "/me", self = "%self%", more = "%more%." }
  local function look_up(name)
    return names[name]
  end
  same(apat.expand("%bin%%none%", nil, look_up), apat.expand("%bin%%none%", nil, names))("/me/bin", "/me/bin")
  same(apat.expand("%none%", nil, look_up), apat.expand "")(nil, nil)
  same(apat.expand("${${a}}", [[${(\a+)}]], { a = "b", b = "c" }))("c")
  same(apat.expand "[%LUA_CPATH%%NO SUCH NAME%]")("[" .. (os.getenv "LUA_CPATH" or "") .. "]")
  fails("replaced by itself", apat.expand, "%self%", nil, names)
  fails("after 1000 rounds", apat.expand, "%more%", nil, names)
  fails("past 20 bytes", apat.expand, "%more%", nil, names, nil, 20)
end

function tests.keep_patterns_by_priority()
  local text = "'1 (2') 3"
  same(apat.replaceUnmatched(text, [[\d]], "-", { "%()", "%''", priority = true }))("'- (2') -", 2)
  same(apat.replaceUnmatched(text, [[\d]], "-", { "%()", "%''" }))("'1 (2') -", 1)
  same(apat.replaceUnmatched(text, [[\d]], "-", {}))("'- (-') -", 3)
  fails("its only option is the boolean 'priority'", apat.replaceUnmatched, "", "", "", { priorty = true })
end

function tests.the_spellings_that_give_aardios_results()
  same(apat.map("a=1 b=2", [[(\a)=(\d)]], function(...) return { ... } end))({ { "a", "1" }, { "b", "2" } })

  local pieces = apat.splitEx("a;b;c", ";", nil, 3)
  pieces[1] = ("a;b;c"):sub(1, 3 - 1) .. (pieces[1] or "")
  same(pieces)({ "a;b", "c" })
  same(apat.splitEx("a;b", ";$"), apat.splitEx("a;b", ";"))({ "a;", "b" }, { "a", "b" })
  same(apat.splitEx("a;b", ";", 0), apat.splitEx("a;b", ";", nil))({}, { "a", "b" })
  same(apat.gfind("aaa", "a", 2)(), (apat.gfind("aaa", "a", 2 + 1)()))(2, 3)

  local starts, first, last = {}, apat.find("12a3", [[^\d]])
  while first do
    starts[#starts + 1] = first
    first, last = apat.find("12a3", [[^\d]], math.max(first, last) + 1)
  end
  same(starts)({ 1, 2 })

  local function in_line(line)
    return (apat.replace(line, ".$", "!"))
  end
  same((apat.replace("ab\r\ncd", [[\N+]], in_line)), apat.repline("ab\r\ncd", ".$", "!"))("ab!\nc!", "a!\r\nc!", 2)
  same(apat.cmpMatch("1", [[\D]]), apat.cmpMatch("1", ([[\D]]):lower()))(false, true)
end

return tests
