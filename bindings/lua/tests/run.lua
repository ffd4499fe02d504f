-- Runs each test in the files that it is given. A file returns a table of named functions.

package.path = arg[0]:gsub("run%.lua$", "?.lua;") .. package.path

local passed, failed = 0, 0
for _, file in ipairs(arg) do
  for name, test in pairs(dofile(file)) do
    local ok, why = xpcall(test, debug.traceback)
    if ok then
      passed = passed + 1
    else
      failed = failed + 1
      print(("FAILED %s in %s\n%s"):format(name, file, why))
    end
  end
end
print(("%d passed, %d failed"):format(passed, failed))
os.exit(passed > 0 and failed == 0, true)
