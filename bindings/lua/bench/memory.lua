-- Peak memory beside a heap of a million tables, as a ratio to the same loop with Lua's own functions.
-- Each figure comes from a process of its own, and from Linux's /proc.

local TEXT = "width=80 height=24"

---@type table<string, fun()[]> the loop with apat, and with Lua's own
local JOBS = {
  compile = {
    function()
      local apat = require "apat"
      for _ = 1, 500000 do
        apat.compile([[(\a+)=(\d+)]]):match(TEXT)
      end
    end,
    function()
      for _ = 1, 500000 do
        local _ = TEXT:match "(%a+)=(%d+)"
      end
    end,
  },
  abandon = {
    function()
      local apat = require "apat"
      for _ = 1, 2000000 do
        apat.gmatch(TEXT, [[\a+]])()
      end
    end,
    function()
      for _ = 1, 2000000 do
        TEXT:gmatch "%a+"()
      end
    end,
  },
}

---@param job string
---@param side integer
---@param mode string
---@return number kibibytes
local function peak(job, side, mode)
  local child = io.popen(("%q %q %s %d %s"):format(arg[-1], arg[0], job, side, mode))
  local kibibytes = child and child:read "n"
  return child and child:close() and kibibytes or error("no figure for " .. job)
end

if arg[1] then
  collectgarbage(arg[3] == "generational" and "generational" or "incremental")
  local heap = {}
  for i = 1, 1000000 do
    heap[i] = {}
  end
  local loop = JOBS[arg[1]][tonumber(arg[2]) or 1] or error "no such loop"
  loop()
  print(#heap > 0 and assert(io.open "/proc/self/status"):read("a"):match "VmHWM:%s*(%d+)")
  return
end

for _, job in ipairs { "compile", "abandon" } do
  for _, mode in ipairs { "incremental", "generational" } do
    local ours, own = peak(job, 1, mode), peak(job, 2, mode)
    print(("%-8s %-13s %4.0f MB, Lua's own %4.0f MB: %.2fx"):format(job, mode, ours / 1024, own / 1024, ours / own))
  end
end
