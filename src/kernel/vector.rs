//! What the generic loops need of an instruction set.

/// A vector of 32-bit lanes.
///
/// # Safety
///
/// Every method needs the processor features of its implementation. `load` and `store` also need
/// `LANES` valid words at the pointer.
pub(super) trait Vector: Copy {
    const LANES: usize;
    /// How many results of `partial_counts` may be added before `finish_counts`.
    const PARTIAL_SUMS: usize = 31;

    unsafe fn load(from: *const u32) -> Self;
    unsafe fn store(self, to: *mut u32);
    unsafe fn splat(value: u32) -> Self;
    unsafe fn xor(self, other: Self) -> Self;
    unsafe fn or(self, other: Self) -> Self;
    unsafe fn add(self, other: Self) -> Self;
    unsafe fn sub(self, other: Self) -> Self;
    unsafe fn min(self, other: Self) -> Self;
    /// The set bits of each byte, or of each lane where the processor counts those.
    unsafe fn partial_counts(self) -> Self;
    /// Turns a sum of partial counts into a count for each lane.
    unsafe fn finish_counts(self) -> Self;
    /// One bit for each lane that is below that of `bound`. Lanes stay under 2^31.
    unsafe fn below(self, bound: Self) -> u32;
}

/// Implements the methods of [`Vector`] that are a single expression each.
macro_rules! vector_methods {
    ($(fn $name:ident($($parameters:tt)*) $(-> $output:ty)? = $body:expr;)*) => {$(
        #[inline(always)]
        unsafe fn $name($($parameters)*) $(-> $output)? {
            // SAFETY: the caller vouches for the processor features and the pointer.
            #[allow(unused_unsafe)]
            unsafe {
                $body
            }
        }
    )*};
}

/// Defines `run`, which compiles a [`Routine`](super::Routine) for one instruction set.
macro_rules! entry_point {
    ($vector:ty, $features:literal) => {
        #[target_feature(enable = $features)]
        pub(super) fn run<R: super::Routine>(routine: R) -> R::Output {
            // SAFETY: this function has the features that the vector needs.
            unsafe { routine.run::<$vector>() }
        }
    };
}
