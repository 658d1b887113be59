/** The sample's files. It is LLVM text, which needs no compiler, so that a Worker can offer it too. */
export const SAMPLE_FILES: Record<string, string> = {
  'manifest.yaml': '- dependency: {name: libc, major: 1}\n',
  'main.ll': `; Draws the Mandelbrot set, 13 rows of 35 characters.
@shades = private constant [9 x i8] c" .,:-=+*#"

declare i32 @putchar(i32)

; How many steps of z = z * z + c stay within a distance of 2, up to 24.
define internal i32 @steps(double %cx, double %cy) {
entry:
  br label %step
step:
  %count = phi i32 [0, %entry], [%next, %step]
  %x = phi double [0.0, %entry], [%new.x, %step]
  %y = phi double [0.0, %entry], [%new.y, %step]
  %xx = fmul double %x, %x
  %yy = fmul double %y, %y
  %xy = fmul double %x, %y
  %real = fsub double %xx, %yy
  %imaginary = fadd double %xy, %xy
  %new.x = fadd double %real, %cx
  %new.y = fadd double %imaginary, %cy
  %next = add i32 %count, 1
  %distance = fadd double %xx, %yy
  %is.near = fcmp ole double %distance, 4.0
  %has.time = icmp ult i32 %count, 24
  %goes.on = and i1 %is.near, %has.time
  br i1 %goes.on, label %step, label %done
done:
  ret i32 %count
}

define i32 @main() {
entry:
  br label %row
row:
  %cy = phi double [-1.125, %entry], [%next.cy, %row.done]
  br label %column
column:
  %cx = phi double [-2.0, %row], [%next.cx, %column]
  %count = call i32 @steps(double %cx, double %cy)
  %index = udiv i32 %count, 3
  %place = getelementptr i8, ptr @shades, i32 %index
  %shade = load i8, ptr %place
  %character = zext i8 %shade to i32
  call i32 @putchar(i32 %character)
  %next.cx = fadd double %cx, 0.078125
  %more.columns = fcmp olt double %next.cx, 0.7
  br i1 %more.columns, label %column, label %row.done
row.done:
  call i32 @putchar(i32 10)
  %next.cy = fadd double %cy, 0.1875
  %more.rows = fcmp olt double %next.cy, 1.2
  br i1 %more.rows, label %row, label %done
done:
  ret i32 0
}
`,
};
