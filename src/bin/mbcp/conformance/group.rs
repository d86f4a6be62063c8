//! A process that is stopped together with its children. Outside Unix it is stopped alone.

use std::io;
use std::process::{Child, Command, ExitStatus};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

/// A process group, which is killed when this is dropped.
pub struct Group<'s> {
    pub leader: Child,
    signals: &'s Signals,
}

/// The signals that end this program. Ctrl-C does not reach another group, so while one runs
/// they are held back until it is killed.
#[derive(Default)]
pub struct Signals {
    act_at_once: Arc<AtomicBool>,
    /// The number of one that is held back, or 0.
    pending: Arc<AtomicUsize>,
}

impl<'s> Group<'s> {
    pub fn spawn(command: &mut Command, signals: &'s Signals) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        signals.act_at_once.store(false, SeqCst);
        let leader = command.spawn().inspect_err(|_| signals.release())?;
        Ok(Self { leader, signals })
    }

    /// The leader's exit status, once it has one.
    pub fn try_wait(&mut self) -> io::Result<Option<ExitStatus>> {
        match self.signals.pending.load(SeqCst) {
            0 => self.leader.try_wait(),
            _ => Err(io::ErrorKind::Interrupted.into()),
        }
    }
}

impl Drop for Group<'_> {
    fn drop(&mut self) {
        // These fail where all have ended already.
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            _ = kill_process_group(Pid::from_child(&self.leader), Signal::KILL);
        }
        _ = self.leader.kill();
        _ = self.leader.wait();
        self.signals.release();
    }
}

impl Signals {
    pub fn watch() -> io::Result<Self> {
        let signals = Self::default();
        signals.release();
        #[cfg(unix)]
        {
            use signal_hook::{consts, flag};
            // SIGHUP is left alone, so that `nohup` holds.
            for signal in [consts::SIGINT, consts::SIGQUIT, consts::SIGTERM] {
                flag::register_conditional_default(signal, signals.act_at_once.clone())?;
                flag::register_usize(signal, signals.pending.clone(), signal as usize)?;
            }
        }
        Ok(signals)
    }

    fn release(&self) {
        self.act_at_once.store(true, SeqCst);
        #[cfg(unix)]
        if let signal @ 1.. = self.pending.load(SeqCst) {
            _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
    }
}
