-- Splits Chinese text into sentences. Each keeps its closing punctuation and quotation marks.

local apat = require "apat"

-- An ASCII stop ends a sentence only after a Chinese character, so `3.14` and `a.txt` stay whole.
-- The final `$` is a flag: it joins the separator to the piece before it.
local ENDING = [[(<[。！？…]+>|<:[.!?]+>[”’」）]*)$]]

---@param text string?
---@return string[]
local function sentences(text)
  local found = {} ---@type string[]
  for line in apat.lines(text) do
    for piece in apat.lines(line --[[@as string]], ENDING) do
      apat.search(found, piece --[[@as string]], [[^[\s　]*(.*?)[\s　]*$]], function(sentence)
        return sentence ~= ""
      end)
    end
  end
  return found
end

return sentences
