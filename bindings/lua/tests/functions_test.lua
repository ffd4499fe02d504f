-- Each function's arguments and results.

local apat, check = require "apat", require "check"
local same, fails, drain = check.same, check.fails, check.drain
local tests = {}

function tests.find()
  same(apat.find("a1 b22", [[\d+]]))(2, 2)
  same(apat.find("a1 b22", [[(\a)()(\d+)]], -3))(4, 6, "b", 5, "22")
  same(apat.find("ab", "", 3))(3, 2)
  same(apat.find("ab", "", math.maxinteger))(nil)
  same(apat.find("ab", "a", math.mininteger))(1, 1)
  same(apat.find("中文ab", "文(a)", nil, true))(2, 3, "a")
  same(apat.find("中文ab", "文(a)", nil, false))(4, 7, "a")
end

function tests.match()
  same(apat.match("k=12", [[\d+]]))("12")
  same(apat.match("k=12 j=3", [[(\a)=(\d+)]], 2.0))("j", "3")
  same(apat.match("k", [[\d]]))(nil)
  same(apat.match("a\0\255b", "\0."))("\0\255")
  same(apat.match(12345, 34))("34")
end

function tests.any_number_of_groups()
  for _, count in ipairs { 9, 10, 11, 12, 13, 24, 25, 1000 } do
    local text, pattern, letters = "", ("(.)"):rep(count), {}
    for i = 1, count do
      letters[i] = string.char(97 + i % 26)
      text = text .. letters[i]
    end
    same(apat.match(text, pattern))(table.unpack(letters))
    same(apat.gfind(text, pattern)())(1, count, table.unpack(letters))
    same(apat.replace(text, pattern, function(...) return table.concat { ... } .. "!" end))(text .. "!", 1)
  end
end

function tests.gfind_gmatch_and_matches()
  same(drain(apat.gfind("a1 b2 c3", [[\a(\d)]], 2)))({ { 4, 5, "2" }, { 7, 8, "3" } })
  same(drain(apat.gmatch("a=1 b=2", [[(\a)=(\d)]])))({ { "a", "1" }, { "b", "2" } })
  same(drain(apat.gmatch("a1", [[\d*]])))({ { "" }, { "1" }, { "" } })
  same(drain(apat.gmatch("abc", ".", -1)))({ { "c" } })
  same(apat.matches("a=1 b=2", [[(\a)=()]]))({ { "a", 3 }, { "b", 7 } })
  same(apat.matches("1 22", [[\d+]]))({ { "1" }, { "22" } })
  same(apat.matches("", "a"))({})
end

function tests.cmpMatch()
  same(apat.cmpMatch("README.TXT", [[\.txt$]]), apat.cmpMatch("F(X", "f(x"))(true, true)
  same(apat.cmpMatch("a", "b"))(false)
end

function tests.splitEx()
  same(apat.splitEx("a\r\n\nb\r"))({ "a", "", "b", "" })
  same(apat.splitEx(""))({})
  same(apat.splitEx("a;b", "(;)$"), apat.splitEx("a;b", "^(;)"))({ "a;", "b" }, { "a", ";b" })
  same(apat.splitEx("a;b;c", "^(;)$", 2))({ "a", ";", "b;c" })
  same(apat.splitEx("a;b;c;d", ";", 2, 3))({ "b", "c;d" })
end

function tests.lines()
  same(drain(apat.lines("a\n\nb")))({ { "a", false }, { "", false }, { "b", false } })
  same(drain(apat.lines("a;b;c", "^(;)$", nil, 3)))({ { "a", false }, { ";", true }, { "b;c", false } })
  same(drain(apat.lines("a,b\n\nc", nil, ",")))({ { { "a", "b" }, false }, { {}, false }, { { "c" }, false } })
  same(drain(apat.lines("a,b;", "^(;)$", ",")))({ { { "a", "b" }, false }, { ";", true }, { {}, false } })
  same(drain(apat.lines("")))({})
end

function tests.each()
  same(drain(apat.each("a=1\n#\nb=2", [[^(\a)=(\d)$]])))({ { "a", "1" }, { "b", "2" } })
  same(drain(apat.each("12;x;3", [[\d]], ";")))({ { "1" }, { "3" } })
end

function tests.replace_by_string()
  same(apat.replace("hello", "(.)(.)", [[\2\1]]))("ehllo", 2)
  same(apat.replace("aaa", "a", 1, 2))("11a", 2)
  same(apat.replace("aaa", "a", "b", 0))("aaa", 0)
  fails("names a group", apat.replace, "", "a", [[\2]])
end

function tests.replace_by_table()
  same(apat.replace("$a $b $c $d", [[$(\a)]], { a = [[\0]], b = false, c = 1.5 }))([[\0 $b 1.5 $d]], 4)
  same(apat.replace("ab", "().", { [2] = "second" }))("asecond", 2)
  local upper = setmetatable({}, { __index = function(_, key) return key:upper() end })
  same(apat.replace("ab", ".", upper))("AB", 2)
  fails("invalid replacement value (a boolean)", apat.replace, "a", "a", { a = true })
end

function tests.replace_by_function()
  same(apat.replace("a=1 b=2", [[(\a)=(\d)]], function(key, value) return value .. key end))("1a 2b", 2)
  same(apat.replace("1 2", [[\d]], function(digit) return digit == "2" and digit * 2 end))("1 4", 2)
  same(apat.replace("a", "a", function() end))("a", 1)
  fails("invalid replacement value (a table)", apat.replace, "a", "a", function() return {} end)
end

function tests.repline()
  same(apat.repline("aa\r\n\naa", "a", "b", 1))("ba\r\n\nba", 2)
  same(apat.repline("ab\ncd", "^.", string.upper))("Ab\nCd", 2)
end

function tests.replaceUnmatched()
  same(apat.replaceUnmatched("1(2)3", [[\d]], "-", "%()"))("-(2)-", 2)
  same(apat.replaceUnmatched("1(1)'1'", [[\d]], { ["1"] = "x" }, "%()", apat.compile "%''"))("x(1)'1'", 1)
  same(apat.replaceUnmatched("1(2)", [[\d]], "-"))("-(-)", 2)
end

function tests.replaceUntilStable()
  same(apat.replaceUntilStable("a((()))b", [[\(\)]], ""))("ab", 3)
  fails("after 1000 rounds", apat.replaceUntilStable, "ab", "(.)(.)", [[\2\1]])
  fails("after 2 rounds", apat.replaceUntilStable, "((()))", [[\(\)]], "", 2)
  fails("past 100 bytes", apat.replaceUntilStable, "a", "a", "aa", nil, 100)
end

function tests.reduce_and_reduceReplace()
  same(apat.reduce("0 f(a=1)", "%()", [[(\a)=(\d)]]))("a", "1")
  same(apat.reduce("(a) 1", "%()", [[\d]]))(nil)
  same(apat.reduceReplace("f(a,(b))", [[\w+(%())]], [[\((.+)\)]], [[\1]]))("a,(b)", 1)
  same(apat.reduceReplace("a(b c)", "%()", [[\a]], string.upper))("a(B C)", 1)
end

function tests.search_and_map()
  local seen = {}
  same(apat.search("a0 (b1 c2) (d3)", "%()", [[(\a)(\d)]], function(...) seen[#seen + 1] = { ... } end))(3)
  same(seen)({ { "b", "1" }, { "c", "2" }, { "d", "3" } })
  same(apat.map("1 (2 x 3)", "%()", [[\w]], tonumber))({ 2, 3 })
  same(apat.map("a=1 b=2", [[(\a)=\d]]))({ "a", "b" })
end

function tests.escape()
  same(apat.match("x 50% (a.b)", apat.escape "50% (a.b)"))("50% (a.b)")
end

function tests.bad_arguments_are_named()
  fails("bad argument #1 to 'find' (string expected, got no value)", apat.find)
  fails("bad argument #2 to 'gmatch' (pattern expected, got userdata)", apat.gmatch, "", io.stdout)
  fails("bad argument #3 to 'match' (integer expected, got number)", apat.match, "", "", 1.5)
  fails("#3 to 'replace' (string, table or function expected, got nil)", apat.replace, "", "", nil)
  fails("bad argument #4 to 'replace' (must not be negative)", apat.replace, "", "", "", -1)
  fails("bad argument #2 to 'reduce' (pattern expected, got no value)", apat.reduce, "")
  fails("bad argument #3 to 'reduceReplace'", apat.reduceReplace, "", "")
  fails("bad argument #3 to 'search' (function expected, got string)", apat.search, "", "", "")
  fails("bad argument #2 to 'map' (pattern expected, got function)", apat.map, "", print)
  fails("bad argument #3 to 'lines' (pattern expected, got table)", apat.lines, "", nil, {})
end

function tests.a_wrong_pattern_is_a_message_with_the_callers_line()
  fails("functions_test.lua:", function() apat.find("", "(jpg|png)") end)
  fails("try:  (<jpg>|<png>)", apat.gmatch, "", "(jpg|png)")
end

return tests
