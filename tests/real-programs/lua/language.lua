-- Errors: each of these is a longjmp, some through C functions and nested several deep.
print(pcall(error, "plain"))
print(select(2, pcall(error, { code = 7 })).code)
print(pcall(function() return 1 + {} end))
print(pcall(function() return 1 // 0 end))
print(xpcall(function() string.rep("x", -1):bad() end, function(message) return "handled: " .. message end))
print(pcall(table.sort, { 3, 2, 1 }, function() print(pcall(error, "inner")); error("outer") end))
print(load("return +"))

-- Both stacks run out, and the program goes on.
local function recurse(n) return 1 + recurse(n + 1) end
print(select(2, pcall(recurse, 1)):match("stack overflow"))
local function nest() return (string.gsub("x", "x", nest)) end
print(select(2, pcall(nest)):match("stack overflow"))

-- Coroutines, yielding across pcall.
local squares = coroutine.wrap(function()
  for i = 1, 1000 do pcall(coroutine.yield, i * i) end
end)
local sum = 0
for _ = 1, 1000 do sum = sum + squares() end
print(sum)
local failing = coroutine.create(function(first)
  local guard <close> = setmetatable({}, { __close = function() print("closed") end })
  error("got " .. coroutine.yield(first * 2))
end)
print(coroutine.resume(failing, 21))
print(coroutine.resume(failing, "reply"))
print(coroutine.close(failing))
print(coroutine.status(failing))

-- Formatting and numbers.
print(string.format("%5d|%-8s|%08.3f|%x|%g|%.14g|%a|%q|%c|%e", 42, "left", math.pi, 255, 1e100, 0.1, 1.5, "a\n\0", 65, 1e-7))
print(string.format("%q %i %10.4s|%%", 1 / 3, math.mininteger, "truncated"))
print(math.maxinteger + 1, 2 ^ 53, 7 // -2, 7 % -2, -7.5 % 2, 1 / 0, 1e15, 1 << 63, tonumber("0x1p-2"), tonumber("z", 36))
print(math.sqrt(2), math.sin(1), math.exp(1), math.log(8, 2), math.floor(-3.5), math.fmod(7, 3), math.tointeger(2 ^ 31))
math.randomseed(42)
print(math.random(1000), math.random())
print(("h\u{e9}llo"):upper(), utf8.len("h\u{e9}llo"), ("key = value"):match("^(%w+)%s*=%s*(%w+)$"))
print(string.unpack("<i4dz", string.pack("<i4dz", -5, 2.5, "text")))
print(os.date("!%Y-%m-%d %H:%M:%S %a %b", 1700000000), os.time({ year = 2024, month = 2, day = 29 }))

-- The collector, under a load of tables and strings.
local words = {}
for i = 1, 20000 do words[i] = { tostring(i * 7919 % 10007) .. "w" } end
table.sort(words, function(a, b) return a[1] < b[1] end)
print(words[1][1], words[#words][1])
setmetatable({}, { __gc = function() print("collected") end })
collectgarbage()
print(load(string.dump(function(x) return x * 3 end))(14))
os.exit(3, true)
