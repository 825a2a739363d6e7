//! The rays that a cluster may no longer take, as a stack that is undone on the way back.

#[derive(Default)]
pub(super) struct Bars {
    pub is_free: Vec<bool>,
    /// The first `count` are the barred rays, in order. One more place takes the writes that are not kept.
    trail: Vec<u32>,
    count: usize,
}

impl Bars {
    pub fn none(rays: usize) -> Bars {
        Bars { is_free: vec![true; rays], trail: vec![0; rays + 1], count: 0 }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn bar(&mut self, ray: u32) {
        self.bar_if(ray, true);
    }

    /// It has no branch, since the condition cannot be predicted.
    #[inline(always)]
    pub fn bar_if(&mut self, ray: u32, condition: bool) {
        let is_free = &mut self.is_free[ray as usize];
        let is_new = *is_free & condition;
        *is_free &= !condition;
        self.trail[self.count] = ray;
        self.count += usize::from(is_new);
    }

    /// Frees all but the first `count` rays that were barred.
    #[inline(always)]
    pub fn keep(&mut self, count: usize) {
        self.trail[count..self.count].iter().for_each(|&ray| self.is_free[ray as usize] = true);
        self.count = count;
    }
}
