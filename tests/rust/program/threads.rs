use crate::Noisy;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{mpsc, Arc, Barrier, Condvar, Mutex, OnceLock, RwLock};
use std::thread;

thread_local!(static OWN: Noisy = Noisy("another thread's local"));

pub fn run() {
    let named = thread::Builder::new().name("worker".into()).stack_size(64 << 10);
    println!("{:?}", named.spawn(|| OWN.with(|_| thread::current().name().map(String::from))).unwrap().join().unwrap());
    let panicking = thread::spawn(|| std::panic::resume_unwind(Box::new(Noisy("a panic's payload"))));
    println!("{}", panicking.join().is_err());

    let (sender, receiver) = mpsc::sync_channel(2);
    for number in 0..4 {
        let sender = sender.clone();
        thread::spawn(move || (0..500).for_each(|round| sender.send(vec![number; round]).unwrap()));
    }
    drop(sender);
    println!("{}", receiver.iter().flatten().sum::<usize>());

    let (turn, changed) = (Mutex::new(0), Condvar::new());
    let (pairs, first, barrier) = (RwLock::new((0, 0)), OnceLock::new(), Barrier::new(4));
    let (leaders, stop) = (Arc::new(AtomicUsize::new(0)), AtomicBool::new(false));
    thread::scope(|scope| {
        scope.spawn(|| while !stop.load(SeqCst) {});
        thread::scope(|scope| {
            for number in 0..4 {
                let (turn, changed, pairs, first, barrier, leaders) = (&turn, &changed, &pairs, &first, &barrier, &leaders);
                scope.spawn(move || {
                    for _ in 0..50 {
                        *changed.wait_while(turn.lock().unwrap(), |turn| *turn % 4 != number).unwrap() += 1;
                        changed.notify_all();
                        first.get_or_init(|| leaders.fetch_add(1000, SeqCst));
                        let mut pair = pairs.write().unwrap();
                        *pair = (pair.0 + 1, pair.1 + 2);
                        drop(pair);
                        leaders.clone().fetch_add(barrier.wait().is_leader() as usize, SeqCst);
                    }
                });
            }
        });
        stop.store(true, SeqCst);
    });
    println!("{turn:?} {pairs:?} {leaders:?} {}", thread::available_parallelism().is_ok());
}
