-- Sets of patterns.

local apat, check = require "apat", require "check"
local same, fails, drain = check.same, check.fails, check.drain
local tests = {}

function tests.first_gives_the_earliest_listed_pattern_and_its_values()
  local set = apat.compileSet { [[Edg/(\d+)()]], apat.compile("chrome", { ignoreCase = true }), [[\d+]] }
  same(set:first "Chrome/120 Edg/121")(1, "121", 19)
  same(set:first "7 Chrome")(2, "Chrome")
  same(set:first "none")(nil)
  same(set:matches "7 Chrome", set:matches "", #set)({ 2, 3 }, {}, 3)
  same(apat.compileSet({}):first "a")(nil)
end

function tests.an_iteration_gives_the_leftmost_matches()
  local set = apat.compileSet({ [[(\a)=(\d)]], [[^x]], [[\d+]] }, { ignoreCase = true })
  same(drain(set:gmatch "X a=1 22")) { { 2, "X" }, { 1, "a", "1" }, { 3, "22" } }
  same(drain(set:gfind("7 xb=2", -4))) { { 2, 3, 3 }, { 1, 4, 6, "b", "2" } }
end

function tests.an_error_names_its_pattern()
  fails("pattern #2: this group has no closing", apat.compileSet, { "a", "(b" })
  fails("pattern #3: bad argument #1 to 'compileSet' (pattern expected, got table)", apat.compileSet, { "a", "b", {} })
  fails("pattern #2: it differs", apat.compileSet, { "a", apat.compile("b", { syntax = "ox" }) })
  fails("list of patterns expected, got string", apat.compileSet, "a")
  fails("bad self", apat.compileSet({ "a" }).first, "a", "a")
end

function tests.a_set_has_one_budget()
  local set, text = apat.compileSet({ [[\d]], "b" }, { steps = 20 }), ("a"):rep(10000)
  fails("step budget", set.first, set, text)
  fails("step budget", set.matches, set, text)
  fails("step budget", set:gmatch(text))
end

return tests
