use std::io::{self, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

const TAIL: usize = 4096;

/// One output of the command, read by a thread so that no pipe fills up. The thread is never
/// joined, since a process that left the group can keep the pipe open for ever.
pub struct Capture {
    bytes: Shared,
    reader: JoinHandle<io::Result<u64>>,
    pub limit_mib: usize,
    pub name: &'static str,
}

#[derive(Clone, Default)]
struct Shared(Arc<Mutex<Vec<u8>>>);

impl Capture {
    pub fn of(
        pipe: Option<impl Read + Send + 'static>,
        limit_mib: usize,
        name: &'static str,
    ) -> io::Result<Self> {
        let mut pipe = pipe.ok_or(io::ErrorKind::BrokenPipe)?.take((limit_mib << 20) as u64 + 1);
        let bytes = Shared::default();
        let mut sink = bytes.clone();
        let reader = thread::Builder::new().spawn(move || io::copy(&mut pipe, &mut sink))?;
        Ok(Self { bytes, reader, limit_mib, name })
    }

    pub fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.bytes.lock()
    }

    pub fn is_closed(&self) -> bool {
        self.reader.is_finished()
    }

    pub fn is_over_limit(&self) -> bool {
        self.bytes().len() > self.limit_mib << 20
    }

    /// The last few lines.
    pub fn tail(&self) -> String {
        let bytes = self.bytes();
        String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(TAIL)..]).into_owned()
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for Shared {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.lock().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
