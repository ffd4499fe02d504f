-- Apart from the other tests, since using up the default budget takes many minutes under valgrind.

local apat = require "apat"
local fails = require("check").fails

local tests = {}

function tests.a_source_runs_under_the_default_budget()
  fails("step budget", apat.find, ("a"):rep(300) .. "b1", [[(.*)(.*)(.*)\3\2\1\d]])
end

return tests
