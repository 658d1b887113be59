//! The other side of main.c.
#![no_std]

#[repr(C)]
pub struct Mixed(i64, f64);
#[repr(C)]
pub struct Point(f64, f64);
#[repr(C)]
pub struct Floats(f32, f32);
#[repr(C)]
pub struct Small(i32);

type Wide = unsafe extern "C" fn(i32, i128, i32) -> i128;
type Structs = unsafe extern "C" fn(Mixed, Point, Floats) -> Floats;
type Late = unsafe extern "C" fn(i64, i64, i64, i64, i64, i64, Small, i64) -> i64;

extern "C" {
    static variadic_pointer: unsafe extern "C" fn(Point, ...);
    fn note(digits: i64);
    fn our_wide(a: i32, b: i128, c: i32) -> i128;
    fn our_structs(a: Mixed, b: Point, c: Floats) -> Floats;
    fn our_late(a: i64, b: i64, c: i64, d: i64, e: i64, f: i64, g: Small, h: i64) -> i64;
    fn our_variadic(a: Point, ...);
}

#[no_mangle]
pub unsafe extern "C" fn their_wide(a: i32, b: i128, c: i32) -> i128 {
    note(a as i64 * 1000 + (b >> 64) as i64 * 100 + b as i64 * 10 + c as i64);
    b
}

#[no_mangle]
pub unsafe extern "C" fn their_structs(a: Mixed, b: Point, c: Floats) -> Floats {
    note(a.0 * 100_000 + (a.1 * 1e4 + b.0 * 1e3 + b.1 * 100.0) as i64 + (c.0 * 10.0 + c.1) as i64);
    Floats(c.1, c.0)
}

#[no_mangle]
pub extern "C" fn their_late(_: i64, _: i64, _: i64, _: i64, _: i64, f: i64, g: Small, h: i64) -> i64 {
    f * 100 + g.0 as i64 * 10 + h
}

#[inline(always)]
unsafe fn call(wide: Wide, structs: Structs, late: Late, variadic: unsafe extern "C" fn(Point, ...)) {
    note((wide(1, 2 << 64 | 3, 4) >> 64) as i64);
    note(structs(Mixed(1, 2.0), Point(3.0, 4.0), Floats(5.0, 6.0)).0 as i64);
    note(late(1, 2, 3, 4, 5, 6, Small(7), 8));
    variadic(Point(0.0, 1.0), Mixed(2, 3.0), Point(4.0, 5.0), 6);
}

#[no_mangle]
pub unsafe extern "C" fn call_back(wide: Wide, structs: Structs, late: Late) {
    call(our_wide, our_structs, our_late, our_variadic);
    call(wide, structs, late, variadic_pointer);
}
