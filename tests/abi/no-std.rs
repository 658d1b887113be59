#![no_std]

use core::fmt::{self, Write};

type Transfer = unsafe extern "C" fn(*mut u64, *mut Stream, *const u8, u64, u8) -> u64;

#[repr(C)]
struct Stream {
    read: Option<Transfer>,
    write: Option<Transfer>,
    rest: [u64; 8],
}

extern "C" {
    static ne_io_get_output: unsafe extern "C" fn(*mut u64, *mut Stream);
    static ne_core_exit: unsafe extern "C" fn(*mut u64, i32) -> !;
}

struct Output;

impl Write for Output {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut stream = Stream { read: None, write: None, rest: [0; 8] };
        unsafe {
            ne_io_get_output(core::ptr::null_mut(), &mut stream);
            stream.write.ok_or(fmt::Error)?(core::ptr::null_mut(), &mut stream, text.as_ptr(), text.len() as u64, 1);
        }
        Ok(())
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    let _ = writeln!(Output, "panic: {}", info.message());
    unsafe { ne_core_exit(core::ptr::null_mut(), 101) }
}

#[derive(Debug)]
#[allow(dead_code)]
enum Shape {
    Circle { radius: f64 },
    Grid([u8; 3], u128),
}

#[no_mangle]
pub extern "C" fn ne_core_main(argc: i32, _argv: *const *const u8) -> i32 {
    let one = core::hint::black_box(argc);
    let mut numbers = [9, -4, 7, one, 300];
    numbers.sort_unstable();
    let shapes = [Shape::Circle { radius: 10.0 / 3.0 % f64::from(one) }, Shape::Grid([1, 2, 3], u128::MAX / 7)];
    let shown: &dyn fmt::Debug = &shapes;
    let _ = writeln!(Output, "{numbers:?} {:>8.3} {:#x} {:?}\n{shown:#?}", 2.5f32 / 3.0, 255 * one, "1e-7".parse::<f64>());
    numbers[core::hint::black_box(5)]
}
