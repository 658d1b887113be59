; What optimisers do with pointers, and C cannot ask for. No pointer here has a zero upper half unless it is read through.
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-unknown-linux-gnu"

@bits = global [4 x i64] [i64 -1, i64 81985529216486895, i64 4294967296, i64 -81985529216486896], align 32
@pair = global {<2 x ptr>, i64} {<2 x ptr> <ptr inttoptr (i64 -7 to ptr), ptr @bits>, i64 99}
@far = global ptr getelementptr (i8, ptr @bits, i64 1152921504606846976)
@three = global i64 3

declare void @report(i64)

define void @report_pointer(ptr %p) noinline {
  %n = ptrtoint ptr %p to i64
  call void @report(i64 %n)
  ret void
}

define {<2 x ptr>, [2 x ptr]} @nest(<2 x ptr> %v, ptr %p) noinline {
  %a = insertvalue {<2 x ptr>, [2 x ptr]} zeroinitializer, <2 x ptr> %v, 0
  %b = insertvalue {<2 x ptr>, [2 x ptr]} %a, ptr %p, 1, 1
  ret {<2 x ptr>, [2 x ptr]} %b
}

define ptr @count_down(ptr %p, i64 %n) noinline {
  %done = icmp eq i64 %n, 0
  br i1 %done, label %end, label %more
more:
  %next = getelementptr [4294967297 x i8], ptr %p, i64 1
  %less = sub i64 %n, 1
  %result = musttail call ptr @count_down(ptr %next, i64 %less)
  ret ptr %result
end:
  ret ptr %p
}

define void @run() {
entry:
  %slot = alloca {<2 x ptr>, <2 x ptr>}
  %three = load volatile i64, ptr @three
  %v = load volatile <4 x ptr>, ptr @bits
  %reversed = call <4 x ptr> @llvm.vector.reverse.v4p0(<4 x ptr> %v)
  %moved = getelementptr {i32, ptr}, <4 x ptr> %reversed, i64 %three, i32 1
  %lane = extractelement <4 x ptr> %moved, i64 %three
  call void @report_pointer(ptr %lane)
  %above = icmp ugt <4 x ptr> %v, %moved
  %picked = select <4 x i1> %above, <4 x ptr> %v, <4 x ptr> %moved
  %numbers = ptrtoint <4 x ptr> %picked to <4 x i64>
  %sum = call i64 @llvm.vector.reduce.add.v4i64(<4 x i64> %numbers)
  call void @report(i64 %sum)

  %half = shufflevector <4 x ptr> %v, <4 x ptr> %moved, <2 x i32> <i32 1, i32 6>
  %nested = call {<2 x ptr>, [2 x ptr]} @nest(<2 x ptr> %half, ptr %lane)
  %inner = extractvalue {<2 x ptr>, [2 x ptr]} %nested, 1, 1
  call void @report_pointer(ptr %inner)
  %back = extractvalue {<2 x ptr>, [2 x ptr]} %nested, 0
  %second = getelementptr {<2 x ptr>, <2 x ptr>}, ptr %slot, i64 0, i32 1
  store volatile <2 x ptr> %back, ptr %second
  store volatile <2 x ptr> zeroinitializer, ptr %slot
  %last = getelementptr i64, ptr %slot, i64 %three
  %stored = load volatile i64, ptr %last
  call void @report(i64 %stored)

  %first = load volatile i64, ptr @pair
  call void @report(i64 %first)
  %after = load volatile i64, ptr getelementptr ({<2 x ptr>, i64}, ptr @pair, i64 0, i32 1)
  call void @report(i64 %after)
  %far = load volatile i64, ptr @far
  %distance = sub i64 %far, ptrtoint (ptr getelementptr (i8, ptr @bits, i64 -8589934592) to i64)
  call void @report(i64 %distance)

  %indices = insertelement <4 x i64> <i64 0, i64 2, i64 1, i64 0>, i64 %three, i32 0
  %places = getelementptr ptr, ptr @bits, <4 x i64> %indices
  %gathered = call <4 x ptr> @llvm.masked.gather.v4p0.v4p0(<4 x ptr> align 8 %places, <4 x i1> %above, <4 x ptr> %moved)
  %found = extractelement <4 x ptr> %gathered, i32 0
  call void @report_pointer(ptr %found)
  %counted = call ptr @count_down(ptr %found, i64 %three)
  call void @report_pointer(ptr %counted)
  call void @llvm.experimental.memset.pattern.p0.p0.i64(ptr %slot, ptr %counted, i64 %three, i1 false)
  %filled = load volatile ptr, ptr %second
  call void @report_pointer(ptr %filled)

  switch i64 %three, label %other [i64 3, label %end
                                   i64 4, label %end]
other:
  call void @report(i64 0)
  br label %end
end:
  %chosen = phi ptr [%filled, %entry], [%filled, %entry], [@bits, %other]
  call void @report_pointer(ptr %chosen)
  ret void
}
