-- Times apat beside Lua's own string functions, on the benchmark jobs that Lua can express.
-- With --check it only checks that both find what they should.

local here = assert(arg[0]):match "^(.-)run%.lua$" or ""
package.path = here .. "?.lua;" .. package.path

local apat, texts = require "apat", require "texts"
local json = require "dkjson"

local ROUNDS, SECONDS_A_ROUND, TARGET = 5, 0.04, 3

---@class Job
---@field name string
---@field haystack string
---@field model "find"|"captures"|"lines"
---@field pattern string
---@field lua string?
---@field matches integer
---@field bytes integer

---@alias Library { find: function, match: function, gmatch: function }

local APAT = { find = apat.find, match = apat.match, gmatch = apat.gmatch }
local STRING = { find = string.find, match = string.match, gmatch = string.gmatch }

---The work that is timed, written as a Lua programmer would. It gives the number of matches.
---@param library Library
---@param pattern string
---@param text string
---@param lines string[]? for a job that searches line by line
---@return fun(): integer
local function work(library, pattern, text, lines)
  local match, gmatch = library.match, library.gmatch
  return function()
    local count = 0
    if lines then
      for i = 1, #lines do
        count = count + (match(lines[i], pattern) and 1 or 0)
      end
    else
      for _ in gmatch(text, pattern) do
        count = count + 1
      end
    end
    return count
  end
end

---The summed length of the matches.
---@param library Library
---@param pattern string
---@param text string
---@param lines string[]?
---@return number
local function matched_bytes(library, pattern, text, lines)
  local bytes = 0 ---@type number
  for _, part in ipairs(lines or { text }) do
    local first, last = library.find(part, pattern)
    while first and last do
      bytes = bytes + last - first + 1
      if lines then
        break
      end
      first, last = library.find(part, pattern, math.max(first, last) + 1)
    end
  end
  return bytes
end

---@param run function
---@return number seconds of processor time for one run
local function time(run)
  collectgarbage()
  local start, runs = os.clock(), 0
  repeat
    run()
    runs = runs + 1
  until os.clock() - start >= SECONDS_A_ROUND
  return (os.clock() - start) / runs
end

---Both sides' work for a job, once they are seen to find the same.
---@param job Job
---@param text string
---@param is_real boolean whether the job's own counts apply
---@return function ours, function theirs
local function prepare(job, text, is_real)
  local lines = job.model == "lines" and apat.splitEx(text, "\n") or nil
  ---@param library Library
  ---@param pattern string
  ---@return function, string
  local function side(library, pattern)
    local run = work(library, pattern, text, lines)
    return run, ("%d matches of %d bytes"):format(run(), matched_bytes(library, pattern, text, lines))
  end
  local ours, we_found = side(APAT, job.pattern)
  local theirs, they_found = side(STRING, assert(job.lua))
  local expected = is_real and ("%d matches of %d bytes"):format(job.matches, job.bytes) or they_found
  if we_found ~= expected or they_found ~= expected then
    error(("%s: expected %s; apat found %s, and Lua %s"):format(job.name, expected, we_found, they_found))
  end
  return ours, theirs
end

local folder, only_check = os.getenv "APAT_HAYSTACKS", arg[1] == "--check"
print(folder and "Texts: " .. folder or "Texts: generated, since APAT_HAYSTACKS is not set")
if not only_check then
  print "\n| job | apat MB/s | string MB/s | ratio |\n| --- | ---: | ---: | ---: |"
end

---@type Job[]
local jobs = json.decode(texts.read(here .. "../../../benches/workloads.json"))
local count, log_sum = 0, 0.0
for _, job in ipairs(jobs) do
  if job.lua then
    local text = texts.load(job.haystack, folder)
    local ours, theirs = prepare(job, text, folder ~= nil or job.haystack == "random")
    count = count + 1
    if not only_check then
      local our_time, their_time, megabytes = math.huge, math.huge, #text / 1e6
      for _ = 1, ROUNDS do
        our_time, their_time = math.min(our_time, time(ours)), math.min(their_time, time(theirs))
      end
      local ratio = their_time / our_time
      log_sum = log_sum + math.log(ratio)
      print(("| %s | %.0f | %.0f | %.2f |"):format(job.name, megabytes / our_time, megabytes / their_time, ratio))
    end
  end
end

---A log line with nine groups, taken apart a thousand times.
---@param match function
---@param pattern string
---@return fun(): string
local function fields(match, pattern)
  local line = "24/06/09 20:10:40 INFO storage.BlockManager: Found block rdd_2_3 locally"
  return function()
    for _ = 1, 999 do
      match(line, pattern)
    end
    return table.concat({ match(line, pattern) }, "|")
  end
end

local our_fields = fields(apat.match, [[^(\d+)/(\d+)/(\d+) (\d+)\:(\d+)\:(\d+) (\w+) ([\w.]+)\: (.*)]])
local their_fields = fields(string.match, "^(%d+)/(%d+)/(%d+) (%d+):(%d+):(%d+) (%w+) ([%w.]+): (.*)")
assert(our_fields() == their_fields())
if not only_check then
  local our_time, their_time = math.huge, math.huge
  for _ = 1, 4 * ROUNDS do
    our_time, their_time = math.min(our_time, time(our_fields)), math.min(their_time, time(their_fields))
  end
  print(("\nA log line with nine groups: %.2fx"):format(their_time / our_time))
end

if only_check then
  print(("Both agree on all %d jobs"):format(count))
else
  local mean = math.exp(log_sum / count)
  print(("\nGeometric mean of %d jobs: %.2fx (target: %dx)"):format(count, mean, TARGET))
  os.exit(mean >= TARGET)
end
