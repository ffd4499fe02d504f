-- Reads an ini file. Values may be URLs, with `=`, `:`, `#` and `;` in them.

local apat = require "apat"

---@param text string
---@return table<string, table<string, string>> sections # keys before the first one are under ""
local function read(text)
  local section = {} ---@type table<string, string>
  local sections = { [""] = section }
  -- At most two columns: only the first `=` of a line parts it.
  for columns in apat.lines(text, nil, [[\s*=\s*]], 2) do
    ---@cast columns string[]
    local first = apat.match(columns[1] or "", [[^\s*(.*?)\s*$]]) --[[@as string]]
    local name = apat.match(first, [=[^\[(.+)\]$]=]) --[[@as string?]]
    if name then
      section = sections[name] or {}
      sections[name] = section
    elseif columns[2] and not apat.find(first, "^[#;]") then
      section[first] = apat.replace(columns[2], [[\s+[#;].*]], "")
    end
  end
  return sections
end

return read
