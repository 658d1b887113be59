//! Rust with `no_std`, formatting through `core::fmt` onto the ne-API's standard output.
//!
//!   ne-cloud build main.rs && ne-cloud run main.ne 97
#![no_std]

use core::ffi::{c_char, CStr};
use core::fmt::{self, Write};
use core::mem::MaybeUninit;
use core::ptr::null_mut;

/// `ne_core_stream` from packages/ne_core/ne_core.h, with only the member that is used here spelt out.
#[repr(C)]
struct Stream {
    read: usize,
    write: unsafe extern "C" fn(*mut u64, *mut Stream, *const u8, u64, u8) -> u64,
    rest: [usize; 8],
}

// The API's entries are variables that hold function pointers.
extern "C" {
    static ne_io_get_output: unsafe extern "C" fn(*mut u64, *mut Stream);
    static ne_io_get_error: unsafe extern "C" fn(*mut u64, *mut Stream);
    static ne_core_exit: unsafe extern "C" fn(*mut u64, i32) -> !;
}

impl Stream {
    fn open(get: unsafe extern "C" fn(*mut u64, *mut Stream)) -> Stream {
        let mut stream = MaybeUninit::uninit();
        unsafe {
            get(null_mut(), stream.as_mut_ptr());
            stream.assume_init()
        }
    }
}

impl Write for Stream {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let size = text.len() as u64;
        let written = unsafe { (self.write)(null_mut(), self, text.as_ptr(), size, 1) };
        (written == size).then_some(()).ok_or(fmt::Error)
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    let _ = writeln!(Stream::open(unsafe { ne_io_get_error }), "{info}");
    unsafe { ne_core_exit(null_mut(), 101) }
}

fn collatz(start: u64) -> impl Iterator<Item = u64> {
    core::iter::successors(Some(start), |&n| match n {
        0 | 1 => None,
        _ if n % 2 == 0 => Some(n / 2),
        _ => Some(3 * n + 1),
    })
}

#[no_mangle]
unsafe extern "C" fn ne_core_main(argc: i32, argv: *const *const c_char) -> i32 {
    let argument = if argc > 1 { CStr::from_ptr(*argv.add(1)).to_str().unwrap_or("") } else { "27" };
    let start: u32 = argument.parse().expect("the argument must be a number");
    let steps = collatz(start.into()).count() - 1;
    let peak = collatz(start.into()).max().unwrap_or_default();
    let mut output = Stream::open(ne_io_get_output);
    writeln!(output, "{start} takes {steps} steps, and peaks at {peak} ({peak:#x})").is_err().into()
}
