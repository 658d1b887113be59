; Each number that this reports once came out differently on some target, or crashed the build.
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"

declare void @report(i64)

@mask = global i12 -825
@twelve = global [12 x i8] c"\01\02\03\04\05\06\07\08\09\0A\0B\0C"

define void @odd_mask() {
  %bits = load i12, ptr @mask
  %mask = bitcast i12 %bits to <12 x i1>
  %all = load <12 x i8>, ptr @twelve, align 1
  %some = select <12 x i1> %mask, <12 x i8> %all, <12 x i8> zeroinitializer
  store volatile <12 x i8> %some, ptr @twelve, align 1
  %last = load volatile i32, ptr getelementptr (i8, ptr @twelve, i64 8), align 1
  %wide = zext i32 %last to i64
  call void @report(i64 %wide)
  ret void
}

@sevens = global <6 x i7> <i7 0, i7 3, i7 -1, i7 5, i7 1, i7 15>

define void @odd_lanes() {
  %sevens = load <6 x i7>, ptr @sevens
  %doubled = add <6 x i7> %sevens, %sevens
  %pairs = bitcast <6 x i7> %doubled to <21 x i2>
  %pair = extractelement <21 x i2> %pairs, i32 8
  %wide = zext i2 %pair to i64
  call void @report(i64 %wide)
  ret void
}

@bytes = global [21 x i8] c"abcdefghijklmnopqrstu"

define void @odd_load() {
  %sevens = load <24 x i7>, ptr @bytes, align 1
  %last = extractelement <24 x i7> %sevens, i32 23
  %wide = zext i7 %last to i64
  call void @report(i64 %wide)
  ret void
}

@factors = global <4 x i33> <i33 1, i33 4294967297, i33 3, i33 4>
@others = global <4 x i33> <i33 5, i33 3, i33 7, i33 8>

define void @odd_product() {
  %left = load <4 x i33>, ptr @factors
  %right = load <4 x i33>, ptr @others
  %product = mul <4 x i33> %left, %right
  %sum = call i33 @llvm.vector.reduce.add(<4 x i33> %product)
  %wide = zext i33 %sum to i64
  call void @report(i64 %wide)
  ret void
}

@words = global <17 x i32> splat (i32 6)

define void @odd_funnel() {
  %words = load <17 x i32>, ptr @words
  %shifted = call <17 x i32> @llvm.fshl(<17 x i32> %words, <17 x i32> splat (i32 9), <17 x i32> <i32 1, i32 2, i32 3,
    i32 4, i32 5, i32 6, i32 7, i32 8, i32 9, i32 10, i32 11, i32 12, i32 13, i32 14, i32 15, i32 16, i32 0>)
  store volatile <17 x i32> %shifted, ptr @words
  %last = load volatile i32, ptr getelementptr (i32, ptr @words, i64 16)
  %wide = zext i32 %last to i64
  call void @report(i64 %wide)
  ret void
}

@answer = global i64 42
@distance = constant { i8, i32 } { i8 1, i32 trunc (i64 sub (i64 ptrtoint (ptr @answer to i64), i64 ptrtoint (ptr @words to i64)) to i32) }
@replaced = weak global ptr getelementptr (i8, ptr @odd_mask, i64 1)

define void @computed_addresses() {
  %distance = load volatile i32, ptr getelementptr (i8, ptr @distance, i64 4)
  %place = getelementptr i8, ptr @words, i32 %distance
  %answer = load volatile i64, ptr %place
  call void @report(i64 %answer)
  %replaced = load i64, ptr @replaced
  call void @report(i64 %replaced)
  ret void
}

; `local_unnamed_addr` says that the module has been optimised, so the back ends see it as it is.
define i32 @ne_core_main() local_unnamed_addr {
  call void @odd_mask()
  call void @odd_lanes()
  call void @odd_load()
  call void @odd_product()
  call void @odd_funnel()
  call void @computed_addresses()
  ret i32 0
}
