-- Compiled patterns and their options.

local apat, check = require "apat", require "check"
local same, fails, drain = check.same, check.fails, check.drain
local tests = {}

local PLAIN = { compile = true, escape = true, version = true }

-- What follows the text and the pattern, for the functions that need more.
local REST = {
  replace = { "-" },
  repline = { "-" },
  replaceUnmatched = { "-", "%()" },
  replaceUntilStable = { "-" },
  reduceReplace = { "-" },
  search = { tostring },
}

local function results(f, ...)
  local values = { f(...) }
  return type(values[1]) == "function" and drain(values[1]) or values
end

function tests.every_function_is_a_method_and_takes_a_compiled_pattern()
  local text, source = "a1 (b2)\nc3", [[\a(\d)]]
  local pattern = apat.compile(source)
  for name, f in pairs(apat) do
    if not PLAIN[name] then
      local rest = REST[name] or {}
      local expected = results(f, text, source, table.unpack(rest))
      same(results(pattern[name], pattern, text, table.unpack(rest)))(expected)
      same(results(f, text, pattern, table.unpack(rest)))(expected)
    end
  end
end

function tests.every_function_raises_when_its_budget_runs_out()
  local pattern = apat.compile("a", { steps = 0 })
  for name, f in pairs(apat) do
    if not PLAIN[name] then
      fails("step budget", results, f, "ba", pattern, table.unpack(REST[name] or {}))
    end
  end
end

function tests.a_budget_is_for_each_call()
  local pattern = apat.compile([[(\d)]], { steps = 200, memory = 100 })
  fails("step budget", drain, pattern:gmatch(("1"):rep(100000)))
  fails("memory cap", pattern.replace, pattern, "1", ("x"):rep(101))
  for _ = 1, 300 do
    same(pattern:match "a1")("1")
  end
end

function tests.methods_count_their_arguments_as_lua_does()
  local pattern = apat.compile "a"
  fails("bad argument #1 to 'find' (string expected, got no value)", pattern.find, pattern)
  fails("bad argument #2 to 'find' (integer expected, got string)", pattern.find, pattern, "", "x")
  fails("calling 'find' on bad self", pattern.find, {}, "")
end

function tests.a_pattern_describes_itself()
  same(tostring(apat.compile "a+"), apat.compile("a+"):isLinear())("a+", true)
  same(apat.compile([[(a)\1]]):isLinear())(false)
  same(apat.compile("a+"):warnings())({})
  assert(apat.compile("%d+"):warnings()[1]:find([[\d+]], 1, true))
end

function tests.options()
  local function match(text, source, options)
    return apat.compile(source, options):match(text)
  end
  same(match("A", "a", { ignoreCase = true }), match("A", "a", { ignoreCase = false }))("A", nil)
  same(match("a\nB", "/^b/im", { syntax = "ecmascript", slashes = true }))("B")
  same(match("a\nb", "^b", { syntax = "ecmascript", multiLine = true }))("b")
  same(match("\n", ".", { syntax = "ecmascript", dotAll = true }))("\n")
  same(match("ab", "b", { syntax = "ecmascript", sticky = true }))(nil)
  same(match("中", ".", { syntax = "ox", unicode = true }))("中")
  same(match("ab", "a", { syntax = "ox", wholeText = true }))(nil)
  same(match("ab", "<ab>+", { syntax = "aardio" }))("ab")
  fails("probably does not mean", apat.compile, "%d+", { denyWarnings = true })
  fails("too long", apat.compile, "ab", { maxLength = 1 })
  fails("too deeply", apat.compile, "<<a>>", { maxNesting = 1 })
  fails("too many groups", apat.compile, "()()", { maxGroups = 1 })
  fails("too large", apat.compile, "a{2}", { maxCount = 1 })
end

function tests.character_mode()
  local options = { unicode = true, ignoreCase = true }
  same(apat.compile([[\d*]], options):replace("中文", "-"))("-中-文-", 3)
  same(apat.compile("(é.)", options):find "L'ÉCOLE")(3, 5, "ÉC")
  same(apat.compile("([。！])$", options):splitEx "好。行！", apat.compile("好+", options):warnings())({ "好。", "行！", "" }, {})
  fails("must be UTF-8", apat.compile, "\255", options)
end

function tests.wrong_options()
  fails("#2 to 'compile' ('ignorecase' is not an option)", apat.compile, "", { ignorecase = true })
  fails("'ignoreCase' must be a boolean", apat.compile, "", { ignoreCase = 1 })
  fails("'steps' must be an integer", apat.compile, "", { steps = -1 })
  fails("'syntax' must be 'aardio'", apat.compile, "", { syntax = "perl" })
  fails("a key is not a string", apat.compile, "", { "ignoreCase" })
  fails("table expected, got string", apat.compile, "", "i")
end

function tests.a_group_that_took_no_part_is_false()
  local either = apat.compile("(a)|(b)", { syntax = "ecmascript" })
  same(drain(either:gmatch "ba"))({ { false, "b" }, { "a", false } })
  same(either:matches "b")({ { false, "b" } })
  same(either:replace("ab", "[$2]"))("[][b]", 2)
  same(either:replace("ab", { a = "x" }))("xb", 2)
end

return tests
