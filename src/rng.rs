//! SplitMix64. Its output is frozen: seeded codes and checkpoints depend on it.

pub(crate) struct Rng(u64);

impl Rng {
    pub fn new(seed: u64) -> Self {
        Rng(seed)
    }

    /// An independent generator for each `stream` of one seed.
    pub fn stream(seed: u64, stream: u64) -> Self {
        Rng(Rng(Rng(seed).next() ^ stream).next())
    }

    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub fn below(&mut self, end: usize) -> usize {
        ((u128::from(self.next()) * end as u128) >> 64) as usize
    }

    /// A number from `least` to `most`, whose logarithm is about uniform.
    pub fn log_uniform(&mut self, least: usize, most: usize) -> usize {
        let (low, high) = (self.below(least.max(1)), (most / least.max(1)).max(1).ilog2() as usize + 1);
        ((least + low) << self.below(high)).min(most)
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    pub fn permutation(&mut self, length: usize) -> Vec<usize> {
        let mut images: Vec<usize> = (0..length).collect();
        self.shuffle(&mut images);
        images
    }
}
