//! Each argument names a part. What a part prints is compared with a native build's.
mod data;
mod endings;
mod files;
mod surroundings;
mod threads;
mod unwinding;
mod waiting;

use std::process::ExitCode;

/// Says when it is dropped.
pub struct Noisy(pub &'static str);

impl Drop for Noisy {
    fn drop(&mut self) {
        println!("dropped {}", self.0);
    }
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let _local = Noisy("main's local");
    endings::touch_thread_locals();
    for part in std::env::args().skip(1) {
        match part.as_str() {
            "data" => data::run(),
            "files" => files::run()?,
            "surroundings" => surroundings::run()?,
            "threads" => threads::run(),
            "unavailable" => surroundings::try_the_unavailable(),
            "unwinding" => unwinding::run(),
            "waiting" => waiting::run(),
            "--" => break,
            ending => return endings::end(ending),
        }
    }
    Ok(ExitCode::SUCCESS)
}
