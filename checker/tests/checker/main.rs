//! Tests of the checker through its public interface. They write their own certificates, and find the true
//! distances by brute force.

mod algebraic;
mod command;
mod fields;
mod malformed;
mod oracle;
mod readers;
mod replays;
mod steps;
