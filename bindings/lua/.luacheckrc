std = "lua54"
-- A function's type cannot be wrapped, and its table exists only in the compiled module.
files["apat.d.lua"] = { max_comment_line_length = false, ignore = { "221" } }
