-- Calls, floating point, tables, strings, sorting and garbage, in about equal parts.
local function fibonacci(n) return n < 2 and n or fibonacci(n - 1) + fibonacci(n - 2) end
print(fibonacci(31))

local sum = 0.0
for i = 1, 4000000 do sum = sum + math.sqrt(i) / (i + 0.5) end
print(string.format('%.6f', sum))

local numbers, state = {}, 1
for i = 1, 150000 do
  state = (state * 1103515245 + 12345) % 2147483648
  numbers[i] = state
end
table.sort(numbers, function(a, b) return a > b end)
print(numbers[1], numbers[#numbers])

local words = {}
for i = 1, 150000 do words[i] = string.format('%x:%d', numbers[i], i) end
print(select(2, table.concat(words, ' '):gsub('%a+', string.upper)))

local function tree(depth) return depth == 0 and {} or { tree(depth - 1), tree(depth - 1) } end
local function count(node) return node[1] and 1 + count(node[1]) + count(node[2]) or 1 end
local nodes = 0
for _ = 1, 20 do nodes = nodes + count(tree(14)) end
print(nodes)
