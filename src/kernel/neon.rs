//! NEON: four lanes, counted by bytes.

use std::arch::aarch64::*;

use super::bytes::Pair;
use super::vector::Vector;

pub(super) fn is_available() -> bool {
    std::arch::is_aarch64_feature_detected!("neon")
}

entry_point!(uint32x4_t, "neon");

impl Vector for uint32x4_t {
    type Bytes = Pair<uint8x16_t>;

    const LANES: usize = 4;

    vector_methods! {
        fn load(from: *const u32) -> Self = vld1q_u32(from);
        fn store(self, to: *mut u32) = vst1q_u32(to, self);
        fn splat(value: u32) -> Self = vdupq_n_u32(value);
        fn xor(self, other: Self) -> Self = veorq_u32(self, other);
        fn or(self, other: Self) -> Self = vorrq_u32(self, other);
        fn add(self, other: Self) -> Self = vaddq_u32(self, other);
        fn sub(self, other: Self) -> Self = vsubq_u32(self, other);
        fn min(self, other: Self) -> Self = vminq_u32(self, other);
        fn partial_counts(self) -> Self = vreinterpretq_u32_u8(vcntq_u8(vreinterpretq_u8_u32(self)));
        fn finish_counts(self) -> Self = vpaddlq_u16(vpaddlq_u8(vreinterpretq_u8_u32(self)));
        fn below(self, bound: Self) -> u32 =
            vaddvq_u32(vandq_u32(vcltq_u32(self, bound), vld1q_u32([1, 2, 4, 8].as_ptr())));
    }
}

bytewise! {
    uint8x16_t, Pair<uint8x16_t>;
    fn splat(value: u8) = vdupq_n_u8(value);
    fn and(self, other: Self) = vandq_u8(self, other);
    fn or(self, other: Self) = vorrq_u8(self, other);
    fn without(self, other: Self) = vbicq_u8(self, other);
    fn wrapping_add(self, other: Self) = vaddq_u8(self, other);
    fn saturating_add(self, other: Self) = vqaddq_u8(self, other);
    fn saturating_sub(self, other: Self) = vqsubq_u8(self, other);
    fn min(self, other: Self) = vminq_u8(self, other);
    fn max(self, other: Self) = vmaxq_u8(self, other);
    fn equals(self, other: Self) = vceqq_u8(self, other);
    fn zip_low(self, other: Self) = vzip1q_u8(self, other);
    fn zip_high(self, other: Self) = vzip2q_u8(self, other);
    fn shifted_right<const BITS: i32>(self) = vshrq_n_u8::<BITS>(self);
    fn look_up(self, table: &[u8; 16]) = vqtbl1q_u8(vld1q_u8(table.as_ptr()), self);
}
