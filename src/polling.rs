//! How long loops stay stoppable: each reports its work, and is told when to give up.

/// Why work was abandoned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// Whoever raised this has recorded the reason.
    Stopped,
    OutOfMemory,
}

pub(crate) type Flow<T = ()> = Result<T, Halt>;

/// A thread's line to the caller.
pub(crate) trait Link {
    /// Takes the nanoseconds of work since the last call, and halts if the work must end.
    fn poll(&mut self, work: usize) -> Flow;

    /// Hands a listed codeword to the caller.
    fn deliver(&mut self, word: Vec<u8>) -> Flow;
}

/// Nanoseconds of reported work between two polls.
const POLL_INTERVAL: usize = 100_000;

/// A long loop tells its poller how much work it has done. Every so often the poller asks the caller whether to go on.
pub(crate) struct Poller<'a> {
    link: Option<&'a mut dyn Link>,
    unpolled: usize,
    polled: u64,
}

impl<'a> Poller<'a> {
    pub fn new(link: &'a mut dyn Link) -> Self {
        Poller { link: Some(link), unpolled: 0, polled: 0 }
    }

    /// For work that nobody can stop.
    pub fn unlinked() -> Self {
        Poller { link: None, unpolled: 0, polled: 0 }
    }

    /// Runs `work` where nobody can stop it and no error can be returned.
    pub fn unstoppable<T>(work: impl FnOnce(&mut Poller) -> Flow<T>) -> T {
        work(&mut Poller::unlinked()).expect("there is not enough memory")
    }

    /// Reports roughly `nanoseconds` of work.
    #[inline]
    pub fn add_work(&mut self, nanoseconds: usize) -> Flow {
        self.unpolled += nanoseconds;
        if self.unpolled < POLL_INTERVAL { Ok(()) } else { self.poll() }
    }

    /// All the work that it has been told of.
    pub fn work(&self) -> u64 {
        self.polled + self.unpolled as u64
    }

    /// The work that its link has not been told of yet.
    pub fn unpolled(&self) -> usize {
        self.unpolled
    }

    pub fn poll(&mut self) -> Flow {
        let work = std::mem::take(&mut self.unpolled);
        self.polled += work as u64;
        self.link.as_mut().map_or(Ok(()), |link| link.poll(work))
    }

    pub fn deliver(&mut self, word: Vec<u8>) -> Flow {
        self.link.as_mut().map_or(Ok(()), |link| link.deliver(word))
    }
}

/// Passes the work on to another poller, and also halts once it is past a ration.
pub(crate) struct Ration<'a, 'p> {
    pub outer: &'a mut Poller<'p>,
    /// In nanoseconds. It is `None` once it has run out.
    pub left: Option<usize>,
}

impl Link for Ration<'_, '_> {
    fn poll(&mut self, work: usize) -> Flow {
        self.outer.add_work(work)?;
        self.left = self.left.and_then(|left| left.checked_sub(work));
        self.left.map(drop).ok_or(Halt::Stopped)
    }

    fn deliver(&mut self, word: Vec<u8>) -> Flow {
        self.outer.deliver(word)
    }
}
