use std::io::{self, BufRead, BufReader, IoSlice, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream, ToSocketAddrs, UdpSocket};
use std::time::Duration;

fn kind<T>(result: io::Result<T>) -> Option<io::ErrorKind> {
    result.err().map(|error| error.kind())
}

fn streams(host: &str) -> io::Result<()> {
    let listener = TcpListener::bind((host, 0))?;
    let address = listener.local_addr()?;
    println!("{:?}", kind(TcpListener::bind(address)));
    listener.set_nonblocking(true)?;
    println!("{:?}", kind(listener.accept()));
    listener.set_nonblocking(false)?;
    let server = std::thread::spawn(move || -> io::Result<()> {
        let (mut stream, peer) = listener.accept()?;
        for line in BufReader::new(stream.try_clone()?).lines() {
            writeln!(stream, "{} from {}", line?.to_uppercase(), peer.ip())?;
        }
        Ok(())
    });

    let mut client = TcpStream::connect_timeout(&address, Duration::from_secs(60))?;
    client.set_nodelay(true)?;
    client.set_ttl(9)?;
    client.set_read_timeout(Some(Duration::from_millis(20)))?;
    println!("{:?} {:?}", kind(client.peek(&mut [0])), (client.nodelay()?, client.ttl()?, client.read_timeout()?));
    client.set_read_timeout(None)?;
    println!("{}", client.write_vectored(&[IoSlice::new(b"one\nt"), IoSlice::new(b"wo\n")])?);
    client.shutdown(Shutdown::Write)?;
    let mut reply = String::new();
    client.read_to_string(&mut reply)?;
    server.join().unwrap()?;
    println!("{reply}{:?} {:?}", client.take_error()?, kind(TcpStream::connect(address)));
    Ok(())
}

fn datagrams(host: &str) -> io::Result<()> {
    let (one, other) = (UdpSocket::bind((host, 0))?, UdpSocket::bind((host, 0))?);
    one.set_broadcast(true)?;
    one.send_to(b"datagram", other.local_addr()?)?;
    let mut buffer = [0; 4];
    let (size, from) = other.recv_from(&mut buffer)?;
    other.connect(from)?;
    other.send(&buffer[..size])?;
    println!("{size} {} {} {buffer:?}", one.broadcast()?, one.recv(&mut buffer)?);
    Ok(())
}

fn main() -> io::Result<()> {
    for host in ["127.0.0.1", "::1"] {
        streams(host)?;
        datagrams(host)?;
    }
    for name in ["alias:80", "known.test:80", "unknown.test:80"] {
        println!("{:?}", name.to_socket_addrs().map(Vec::from_iter).map_err(|error| error.to_string()));
    }
    Ok(())
}
