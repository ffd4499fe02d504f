-- The host's collector and message handlers work as they do with Lua's own functions.

local apat, check = require "apat", require "check"
local same = check.same
local tests = {}

function tests.a_traceback_has_the_callbacks_frames()
  local function culprit()
    error "on purpose"
  end
  local function callback()
    culprit()
  end
  local calls = {
    { "replace", "a", "a", setmetatable({}, { __index = callback }) },
    { "replace", "a", "a", { a = callback } },
    { "search", callback, "a", "a" },
    { "search", {}, "a", "a", callback },
    { "map", "a", { key = "a" }, callback },
  }
  local names = "replace repline replaceUnmatched replaceUntilStable expand reduceReplace search map"
  for name in names:gmatch "%a+" do
    calls[#calls + 1] = { name, "a", "a", callback }
  end
  for _, call in ipairs(calls) do
    local handled = 0
    local _, trace = xpcall(apat[call[1]], function(why)
      handled = handled + 1
      return debug.traceback(why)
    end, table.unpack(call, 2))
    assert(trace:find "in upvalue 'culprit'" and handled == 1, call[1] .. ": " .. trace)
  end
end

-- Whether the collector ends a cycle while `work` runs many times, beside a heap that is far larger
-- than what Lua itself allocates for that.
local function is_collected_during(work, setting)
  local heap, has_run = ("x"):rep(8 << 20), false
  local before = collectgarbage "incremental"
  collectgarbage()
  collectgarbage(setting)
  setmetatable({}, { __gc = function() has_run = #heap > 0 end })
  for _ = 1, 8000 do
    if not has_run then
      work()
    end
  end
  local answer = has_run
  collectgarbage "restart"
  collectgarbage(before)
  return answer
end

function tests.the_collector_feels_our_memory()
  local function compile()
    return apat.compile [[(\a+)=(\d+)]]
  end
  local function abandon()
    return apat.each("a", "a")
  end
  local text, long = "aa", ("b"):rep(10000)
  local function raise()
    local calls = 0
    return pcall(apat.replace, text, "a", function()
      calls = calls + 1
      return calls == 1 and long or error(text, 0)
    end)
  end
  same(is_collected_during(function() return {} end, "restart"))(false)
  same(is_collected_during(compile, "restart"), is_collected_during(abandon, "restart"))(true, true)
  same(is_collected_during(raise, "restart"), is_collected_during(compile, "stop"))(true, false)
end

function tests.patterns_that_die_old_are_collected_in_generational_mode()
  local before, heap = collectgarbage "generational", ("x"):rep(8 << 20)
  local old = setmetatable({ apat.compile "a" }, {})
  collectgarbage()
  collectgarbage()
  getmetatable(old).__mode = "v"
  local kept = {}
  while old[1] and #kept < 20000 do
    kept[#kept + 1] = apat.compile [[(\a+)=(\d+)]]
  end
  collectgarbage(before)
  same(old[1], #heap > 0)(nil, true)
end

function tests.a_callback_may_collect_and_change_the_tables_given()
  local keys = { a = "a", b = "b", c = "c" }
  local found = apat.map("abc", keys, function(letter)
    keys[letter] = nil
    collectgarbage()
    return letter:upper()
  end)
  same(found)({ a = "A", b = "B", c = "C" })
end

return tests
