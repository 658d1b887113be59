use std::backtrace::Backtrace;
use std::io::{self, IsTerminal};
use std::{env, net, process, thread};

pub fn run() -> io::Result<()> {
    println!("{:?}", env::args().skip(1).collect::<Vec<_>>());
    println!("{:?} {:?}", env::var("GREETING"), env::var("ABSENT"));
    env::set_var("ADDED", "é");
    env::remove_var("GREETING");
    println!("{:?}", env::vars().filter(|(name, _)| name == "ADDED" || name == "GREETING").collect::<Vec<_>>());
    println!("{:?} {}", thread::current().name(), io::stdout().is_terminal());
    let mut first = String::new();
    io::stdin().read_line(&mut first)?;
    eprintln!("read {first:?}");
    println!(" {}", io::copy(&mut io::stdin(), &mut io::stdout())?);
    Ok(())
}

/// This part alone differs from a native build.
pub fn try_the_unavailable() {
    println!("process: {:?}", process::Command::new("true").output().map_err(|error| error.kind()));
    println!("with fork: {:?}", process::Command::new("true").env("PATH", "/bin").status().map_err(|error| error.kind()));
    println!("socket: {}", net::TcpListener::bind("127.0.0.1:0").is_err());
    println!("avx2: {}", is_x86_feature_detected!("avx2"));
    println!("{}", Backtrace::force_capture());
}
