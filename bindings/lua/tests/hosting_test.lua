-- Errors, coroutines and the collector.

local apat, check = require "apat", require "check"
local same, fails, drain = check.same, check.fails, check.drain
local tests = {}

function tests.a_callbacks_error_comes_through_unchanged()
  local thrown = {}
  local function throw()
    error(thrown)
  end
  local callers = { "replace", "repline", "replaceUnmatched", "replaceUntilStable", "reduceReplace", "search", "map" }
  for _, name in ipairs(callers) do
    local ok, caught = pcall(apat[name], "aa", "a", throw)
    assert(not ok and caught == thrown, name)
  end
  assert(select(2, pcall(apat.replace, "a", "a", setmetatable({}, { __index = throw }))) == thrown)
  same(apat.replace("aa", "a", "b"))("bb", 2)
end

function tests.a_callback_may_use_the_same_pattern()
  local pair = apat.compile "%()"
  local function brackets(text)
    return (pair:replace(text, function(found) return "[" .. brackets(found:sub(2, -2)) .. "]" end))
  end
  same(brackets "(a(b)(c(d)))(e)")("[a[b][c[d]]][e]")
end

function tests.endless_recursion_is_an_error()
  local function recurse()
    return apat.replace("a", "a", recurse)
  end
  fails("stack overflow", recurse)
end

function tests.a_callback_cannot_yield_but_a_loop_can()
  fails("yield across", coroutine.wrap(function() apat.replace("a", "a", coroutine.yield) end))
  local digits = coroutine.wrap(function()
    for digit in apat.gmatch("1 2 3", [[\d]]) do
      coroutine.yield(digit)
    end
  end)
  same(drain(digits))({ { "1" }, { "2" }, { "3" } })
end

function tests.coroutines_left_half_way_are_collected()
  local left = setmetatable({}, { __mode = "k" })
  for _, name in ipairs { "gmatch", "gfind", "lines", "each" } do
    coroutine.wrap(function()
      local iterator = apat[name](("a"):rep(100), "a")
      left[iterator] = true
      for _ in iterator do
        coroutine.yield()
      end
    end)()
  end
  collectgarbage()
  same(next(left))(nil)
end

function tests.an_iterator_keeps_its_text_and_pattern_alive()
  local words = apat.compile([[\a+]]):gmatch(("word "):rep(50) .. "last")
  local numbers = apat.gmatch(1234.5, [[\d+]])
  collectgarbage()
  collectgarbage()
  same(drain(words)[51], drain(numbers))({ "last" }, { { "1234" }, { "5" } })
  same(words(), words())(nil, nil)
end

function tests.iterators_are_lazy()
  local comma, text = apat.compile("(,)", { steps = 500 }), ("a,"):rep(100000)
  same(comma:gmatch(text)(), comma:gfind(text)(), comma:lines(text, ",")())(",", 2, { "a" }, false)
  same(apat.each(text, "a", comma)())("a")
end

function tests.an_iteration_is_linear()
  local length, count = 100000, 0
  for _ in apat.compile("<.*;>|a", { steps = 100 * length }):gmatch(("a"):rep(length)) do
    count = count + 1
  end
  same(count)(length)
end

function tests.what_a_finalizer_brings_back_is_refused()
  local saved
  do
    local holder = setmetatable({}, { __gc = function(self) saved = self end })
    holder.pattern, holder.iterator = apat.compile "a", apat.gmatch("a", "a")
  end
  collectgarbage()
  fails("pattern expected", apat.find, "a", saved.pattern)
  fails("collected", saved.iterator)
end

function tests.loading_twice_keeps_earlier_patterns_usable()
  local pattern = apat.compile "a"
  package.loaded.apat = nil
  same(require("apat").find("ba", pattern))(2, 2)
end

return tests
