local file = assert(io.open("numbers.txt", "w"))
for i = 1, 2000 do file:write(i, " ", i / 4, " line\n") end
file:close()

local count, sum = 0, 0
for whole, quarter in io.lines("numbers.txt", "n", "n", "l") do
  count, sum = count + 1, sum + whole + quarter
end
print(count, sum)

file = assert(io.open("numbers.txt", "r+b"))
print(file:seek("end"), file:seek("set", 2), file:read(4))
file:seek("set")
file:write("X")
file:seek("set")
print(file:read("L"), #file:read("a"), file:read(0))
file:close()
print(pcall(file.read, file))

file = assert(io.open("module.lua", "a"))
file:write("return { answer = 42 }\n")
print(file:read("l"))
file:close()
print(require("module").answer, dofile("module.lua").answer)

print(io.open("missing/file"))
print(os.rename("numbers.txt", "renamed.txt"))
print(os.remove("numbers.txt"))
print(os.remove("renamed.txt"))

local scratch = io.tmpfile()
scratch:write("scratch")
scratch:seek("set")
print(scratch:read("a"))
local name = os.tmpname()
assert(io.open(name, "w")):write("named"):close()
print(io.lines(name)(), os.remove(name))

print(io.read("l"), io.read("n"), arg[1])
io.stderr:write("to standard error\n")
