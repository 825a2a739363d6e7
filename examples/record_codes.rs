//! Builds the seven new codes of the paper, and proves each distance from its matrix alone.
//!
//!     cargo run --release --example record_codes

#[path = "common/records.rs"]
mod records;

use std::time::Instant;

use mindist::{Error, Search};

fn main() -> Result<(), Error> {
    for (code, published) in records::record_codes()? {
        let start = Instant::now();
        let answer = Search::new(&code).distance()?;
        let (n, k, d) = (code.length(), code.dimension(), answer.upper());
        println!("[{n},{k},{d}] in {:.1} s, by {}", start.elapsed().as_secs_f64(), answer.proofs()[0]);
        assert_eq!(answer.distance(), Some(published));
    }
    Ok(())
}
