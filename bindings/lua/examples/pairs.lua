local apat = require "apat"

for key, value in apat.gmatch("width=80 height=24", [[(\a+)=(\d+)]]) do
  print(key .. " is " .. value)
end
