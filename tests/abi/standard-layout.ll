; With no data layout of its own, so i64 is aligned to 4: a %row has 20 bytes, and its i64 is at 4.
%row = type { i32, i64, [2 x i32] }
%nest = type { i8, [2 x %row], i128 }

@rows = global %nest { i8 1, [2 x %row] [%row { i32 2, i64 3, [2 x i32] [i32 4, i32 5] }, %row { i32 6, i64 7, [2 x i32] zeroinitializer }], i128 8 }
@second = global ptr getelementptr (%nest, ptr @rows, i64 0, i32 1, i64 1, i32 1)

declare void @report(i64)
declare void @report_words(ptr, i32)
declare void @llvm.va_start(ptr)

define internal i64 @by_value(ptr byval(%row) %copy) noinline {
  %field = getelementptr %row, ptr %copy, i64 0, i32 2, i64 1
  %narrow = load i32, ptr %field
  %wide = zext i32 %narrow to i64
  ret i64 %wide
}

define internal i64 @third(i32 %unused, ...) {
  %list = alloca ptr
  call void @llvm.va_start(ptr %list)
  %a = va_arg ptr %list, i32
  %b = va_arg ptr %list, double
  %c = va_arg ptr %list, i64
  ret i64 %c
}

define i32 @ne_core_main(i32 %argc, ptr %argv) {
  call void @report(i64 ptrtoint (ptr getelementptr (%row, ptr null, i32 1) to i64))
  call void @report_words(ptr @rows, i32 12)

  %address = load ptr, ptr @second
  %seven = load i64, ptr %address
  call void @report(i64 %seven)

  %index = sub i32 %argc, 1
  %first = getelementptr %nest, ptr @rows, i64 0, i32 1, i32 %index
  %whole = load %row, ptr %first
  %copies = alloca [2 x %row]
  %copy = getelementptr %row, ptr %copies, i32 %argc
  store %row %whole, ptr %copy
  call void @report_words(ptr %copy, i32 5)

  %five = call i64 @by_value(ptr byval(%row) %copy)
  call void @report(i64 %five)
  %nine = call i64 (i32, ...) @third(i32 0, i32 1, double 2.0, i64 9)
  call void @report(i64 %nine)
  ret i32 0
}
