-- The texts of the benchmark: real ones from a folder, or else generated.

local texts = {}

local WORDS = {}
for word in ([[the of and to a in that it was he his you had with said nothing looking morning upon
  there which little Sherlock Holmes Watson Baker Street London 221 extraordinary circumstances]]):gmatch "%S+" do
  WORDS[#WORDS + 1] = word
end

---@param count integer
---@return string
local function words(count)
  local chosen = {}
  for i = 1, count do
    -- Squaring makes the early words common and the late ones rare.
    chosen[i] = WORDS[math.floor(math.random() ^ 2 * #WORDS) + 1]
  end
  return table.concat(chosen, " ")
end

---@return string
local function prose()
  return (math.random(5) == 1 and '"%s," %s.' or "%s %s"):format(words(5), words(4))
end

---@return string
local function chinese()
  local characters = {}
  for i = 1, 10 do
    characters[i] = utf8.char(math.random(0x4E00, 0x9FA5))
  end
  return table.concat(characters) .. (math.random(500) == 1 and "福尔摩斯。" or "。")
end

---@return string
local function record()
  return ("%04X;%s;Lu;0;L;;;;;N;;;;;"):format(math.random(0xFFFF), words(3):upper())
end

---@return string
local function log_line()
  local id = ("%08x-1a2b-3c4d-5e6f-0123456789ab"):format(math.random(1 << 30))
  return ("2020-01-01 12:00:00 I1: [%s]: (main): %s run(%s) {/src/app/main.c}"):format(id, words(20), words(2))
end

---@type table<string, fun(): string>
local LINE_MAKERS = {
  ["opensubtitles/zh-sampled.txt"] = chinese,
  ["wild/UnicodeData-15.0.0.txt"] = record,
  ["wild/unstructured-to-json.log"] = log_line,
}

---@return string
local function random_bytes()
  local bytes, x = {}, 1
  for i = 1, 1 << 20 do
    x = x * 6364136223846793005 + 1442695040888963407
    bytes[i] = string.char(x >> 56)
  end
  return table.concat(bytes)
end

---@param path string
---@return string
function texts.read(path)
  local file <close> = assert(io.open(path, "rb"))
  return assert(file:read "a")
end

---@param name string a job's `haystack`
---@param folder string? where the real texts are
---@return string
function texts.load(name, folder)
  if name == "random" then
    return random_bytes()
  elseif folder then
    return texts.read(folder .. "/" .. name)
  end
  math.randomseed(1)
  local lines, make_line = {}, LINE_MAKERS[name] or prose
  for i = 1, make_line == log_line and 100 or 10000 do
    lines[i] = make_line()
  end
  return table.concat(lines, "\n")
end

return texts
