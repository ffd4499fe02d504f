-- Turns Markdown's strong text and links into HTML, and leaves code alone.

local apat = require "apat"

-- Fences first: a stray backtick before one must not pair with the fence's own.
local CODE = { [[!\N```.*?\n```]], [[!`(<`+>).+?!`\1`?!]], priority = true }

---@param text string
---@return string
local function render(text)
  text = apat.replaceUnmatched(apat.crlf(text, true), [[\*\*(\N+?)\*\*]], [[<b>\1</b>]], CODE)
  return (apat.replaceUnmatched(text, [[(%\[\])(%())]], function(label, target)
    ---@cast label string
    ---@cast target string
    return ('<a href="%s">%s</a>'):format(target:sub(2, -2), label:sub(2, -2))
  end, CODE))
end

return render
