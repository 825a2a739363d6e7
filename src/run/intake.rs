//! Keeps a call stoppable while its matrix is taken in, before there is a search to monitor.

use std::ops::ControlFlow;
use std::time::Duration;

use super::monitor::{Clock, REPORT_INTERVAL};
use crate::polling::{Flow, Halt, Link};
use crate::{Progress, Stop};

pub(crate) struct Intake<'a> {
    pub stop: Option<Stop>,
    n: usize,
    clock: Clock,
    next_report: Duration,
    report: &'a mut dyn FnMut(&Progress) -> ControlFlow<()>,
}

impl<'a> Intake<'a> {
    pub fn new(
        n: usize,
        clock: Clock,
        report: &'a mut dyn FnMut(&Progress) -> ControlFlow<()>,
    ) -> Intake<'a> {
        Intake { stop: None, n, clock, next_report: REPORT_INTERVAL, report }
    }
}

impl Link for Intake<'_> {
    fn poll(&mut self, _: usize) -> Flow {
        let elapsed = self.clock.started.elapsed();
        if self.clock.time_limit.is_some_and(|limit| elapsed >= limit) {
            self.stop = Some(Stop::TimeLimit);
        } else if elapsed >= self.next_report {
            self.next_report = elapsed + REPORT_INTERVAL;
            let progress = Progress {
                lower: 0,
                upper: self.n,
                history: None,
                level: 0,
                elapsed,
                seconds_left: None,
                warning: None,
            };
            self.stop = (self.report)(&progress).break_value().map(|()| Stop::Cancelled);
        }
        self.stop.map_or(Ok(()), |_| Err(Halt::Stopped))
    }

    fn deliver(&mut self, _: Vec<u8>) -> Flow {
        unreachable!("no word is found before the search")
    }
}
