-- Run under `ulimit -v 512000 -s 512`: what cannot fit is an error, and the process lives.

local apat = require "apat"

local function fails(words, f, ...)
  local ok, why = pcall(f, ...)
  assert(not ok and why:find(words, 1, true), tostring(why):sub(1, 300))
  collectgarbage()
end

local text, long = ("a"):rep(1e5), ("b"):rep(1e4)
for _, with in ipairs { long, { a = long }, function() return long end } do
  for _, name in ipairs { "replace", "repline", "replaceUnmatched", "reduceReplace" } do
    fails("memory", apat[name], text, "a", with)
  end
  fails("memory", apat.replaceUntilStable, text, "a", with, nil, math.maxinteger)
  fails("memory", apat.expand, text, "a", with, nil, math.maxinteger)
end
fails("memory", apat.crlf, ("\n"):rep(1e5), long)
fails("memory", apat.escape, ("."):rep(2e8))
fails("memory", apat.find, ("ab"):rep(2e7) .. "aa1", apat.compile([[(?:(a)|b)*\1\d]], { syntax = "ecmascript" }))

local recursions = {
  replace = function(again) return apat.replace("a", "a", again) end,
  index = function(again) return apat.replace("a", "a", setmetatable({}, { __index = again })) end,
  repline = function(again) return apat.repline("a", "a", again) end,
  unmatched = function(again) return apat.replaceUnmatched("a", "a", again, "b") end,
  stable = function(again) return apat.replaceUntilStable("a", "a", again) end,
  expand = function(again) return apat.expand("a", "a", again) end,
  reduce = function(again) return apat.reduceReplace("a", "a", "a", again) end,
  search = function(again) return apat.search({}, "a", "a", again, "a") end,
  map = function(again) return apat.map("a", "a", again) end,
}
for _, recurse in pairs(recursions) do
  local function again()
    return (recurse(again))
  end
  fails("stack overflow", again)
end
print "Lua ran out of memory and of stack, and lived"
