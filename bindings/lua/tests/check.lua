-- Assertions. Values are compared as they would be written, so types and counts matter.

local check = {}

local function spell(...)
  local parts = table.pack(...)
  for i = 1, parts.n do
    local value = parts[i]
    if type(value) == "table" then
      local fields = {}
      for key, field in pairs(value) do
        fields[#fields + 1] = type(key) == "string" and ("; %s = %s"):format(key, spell(field)) or nil
      end
      table.sort(fields)
      parts[i] = "{" .. spell(table.unpack(value)) .. table.concat(fields) .. "}"
    else
      parts[i] = type(value) == "string" and ("%q"):format(value) or tostring(value)
    end
  end
  return table.concat(parts, ", ")
end

-- check.same(actual...)(expected...)
function check.same(...)
  local actual = spell(...)
  return function(...)
    if actual ~= spell(...) then
      error(("expected %s\n     got %s"):format(spell(...), actual), 2)
    end
  end
end

function check.fails(words, f, ...)
  local ok, message = pcall(f, ...)
  if ok or type(message) ~= "string" or not message:find(words, 1, true) then
    error(("expected an error with %q, got %s"):format(words, spell(ok, message):sub(1, 300)), 2)
  end
end

-- The values of each step of an iterator, as a list of lists.
function check.drain(iterator)
  local steps = {}
  while true do
    local values = { iterator() }
    if values[1] == nil then
      return steps
    end
    steps[#steps + 1] = values
  end
end

return check
