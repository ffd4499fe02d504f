// Lua raises when its allocator fails, at places that no script can choose. This host fails each
// allocation of some calls in turn; valgrind then shows whether a destructor was skipped.

#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>

static const char *const CALLS =
    "local apat, text = require 'apat', ('long enough to be allocated each time it is made;'):rep(14)\n"
    "local many = ('(.+?;)'):rep(14)\n"
    "return function()\n"
    "  local pattern = apat.compile(many, { steps = 100000 })\n"
    "  assert(select('#', pattern:find(text)) == 16 and apat.match(12345, 3))\n"
    "  for _ in pattern:gmatch(text) do end\n"
    "  for _ in apat.lines(text, '(;)$', ',', 2) do end\n"
    "  assert(#pattern:matches(text) == 1 and #apat.map(text, many, string.upper) == 1)\n"
    "  assert(pattern:replace(text, function() return 1.5 end) == '1.5')\n"
    "  assert(#apat.search({}, text, many, string.upper, { '(L)(O)' }) == 2 and apat.map(text, { k = many }).k)\n"
    "  assert(apat.expand(text, 'long', { long = string.upper }) and apat.table(text, ' ', ';').long and apat.map('1')[1])\n"
    "  assert(pattern:replace(text, {}) == text and not pcall(apat.find, text, '('))\n"
    "end";

// Negative for no limit.
static long allocations_left = -1;

static void *allocate(void *unused, void *block, size_t old_size, size_t size) {
    (void)unused;
    if (size == 0) {
        free(block);
        return NULL;
    }
    if (!block || size > old_size) {
        if (allocations_left == 0) return NULL;
        allocations_left--;
    }
    return realloc(block, size);
}

int main(void) {
    lua_State *lua = lua_newstate(allocate, NULL);
    luaL_openlibs(lua);
    int status = luaL_dostring(lua, CALLS) ? LUA_ERRRUN : LUA_ERRMEM;
    long allowed = 0;
    for (; status == LUA_ERRMEM; allowed++) {
        lua_settop(lua, 1);
        lua_pushvalue(lua, 1);
        allocations_left = allowed;
        status = lua_pcall(lua, 0, 0, 0);
        allocations_left = -1;
    }
    if (status != LUA_OK) fprintf(stderr, "%s\n", lua_tostring(lua, -1));
    printf("Lua ran out of memory in %ld runs\n", allowed - 1);
    lua_close(lua);
    return status != LUA_OK || allowed < 50;
}
