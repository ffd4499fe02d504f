-- Formats a date. A table says what each `%` and letter stands for.

local apat = require "apat"

---@class Date
---@field year integer
---@field month integer
---@field day integer
---@field hour integer
---@field min integer

local MONTHS = apat.splitEx("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec", " ")

---@param text string such as "2024-05-04 09:30"
---@return Date
local function parse(text)
  local year, month, day, hour, min = table.unpack(apat.map(text, [[\d+]], tonumber))
  return { year = year or 0, month = month or 1, day = day or 1, hour = hour or 0, min = min or 0 }
end

---@param layout string such as "%d %b %Y"
---@param text string
---@return string
local function format(layout, text)
  local date = parse(text)
  local numbers = { m = date.month, d = date.day, H = date.hour, M = date.min }
  ---@param letter string
  ---@return string
  local function padded(letter)
    return ("%02d"):format(numbers[letter])
  end
  -- A value is the replacement, or a function that gives it. Other letters stay as they are.
  local fields = {
    ["%"] = "%",
    Y = date.year,
    b = MONTHS[date.month],
    m = padded,
    d = padded,
    H = padded,
    M = padded,
    F = function() return format("%Y-%m-%d", text) end,
  }
  return (apat.replace(layout, [[\%(.)]], fields))
end

return format
