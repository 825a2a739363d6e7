//! SSE4.1 with POPCNT: four lanes, counted by table look-ups of their nibbles.

use std::arch::x86_64::*;

use super::bytes::Pair;
use super::vector::Vector;

// SAFETY: any sixteen bytes are a valid vector.
pub(super) const NIBBLE_COUNTS: __m128i =
    unsafe { std::mem::transmute([0u8, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4]) };

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("ssse3")
        && is_x86_feature_detected!("sse4.1")
        && is_x86_feature_detected!("popcnt")
}

entry_point!(__m128i, "ssse3,sse4.1,popcnt");

impl Vector for __m128i {
    type Bytes = Pair<Self>;

    const LANES: usize = 4;

    vector_methods! {
        fn load(from: *const u32) -> Self = _mm_loadu_si128(from.cast());
        fn store(self, to: *mut u32) = _mm_storeu_si128(to.cast(), self);
        fn splat(value: u32) -> Self = _mm_set1_epi32(value as i32);
        fn xor(self, other: Self) -> Self = _mm_xor_si128(self, other);
        fn or(self, other: Self) -> Self = _mm_or_si128(self, other);
        fn add(self, other: Self) -> Self = _mm_add_epi32(self, other);
        fn sub(self, other: Self) -> Self = _mm_sub_epi32(self, other);
        fn min(self, other: Self) -> Self = _mm_min_epu32(self, other);
        fn partial_counts(self) -> Self = {
            let nibble = _mm_set1_epi8(0x0f);
            let low = _mm_shuffle_epi8(NIBBLE_COUNTS, _mm_and_si128(self, nibble));
            let high = _mm_shuffle_epi8(NIBBLE_COUNTS, _mm_and_si128(_mm_srli_epi16(self, 4), nibble));
            _mm_add_epi32(low, high)
        };
        fn finish_counts(self) -> Self = _mm_madd_epi16(_mm_maddubs_epi16(self, _mm_set1_epi8(1)), _mm_set1_epi16(1));
        fn below(self, bound: Self) -> u32 = _mm_movemask_ps(_mm_castsi128_ps(_mm_cmpgt_epi32(bound, self))) as u32;
    }
}

bytewise! {
    __m128i, Pair<__m128i>;
    fn splat(value: u8) = _mm_set1_epi8(value as i8);
    fn and(self, other: Self) = _mm_and_si128(self, other);
    fn or(self, other: Self) = _mm_or_si128(self, other);
    fn wrapping_add(self, other: Self) = _mm_add_epi8(self, other);
    fn saturating_add(self, other: Self) = _mm_adds_epu8(self, other);
    fn saturating_sub(self, other: Self) = _mm_subs_epu8(self, other);
    fn min(self, other: Self) = _mm_min_epu8(self, other);
    fn max(self, other: Self) = _mm_max_epu8(self, other);
    fn equals(self, other: Self) = _mm_cmpeq_epi8(self, other);
    fn zip_low(self, other: Self) = _mm_unpacklo_epi8(self, other);
    fn zip_high(self, other: Self) = _mm_unpackhi_epi8(self, other);
    fn without(self, other: Self) = _mm_andnot_si128(other, self);
    fn shifted_right<const BITS: i32>(self) =
        _mm_and_si128(_mm_srli_epi16::<BITS>(self), _mm_set1_epi8((u8::MAX >> BITS) as i8));
    fn look_up(self, table: &[u8; 16]) =
        _mm_shuffle_epi8(_mm_loadu_si128(table.as_ptr().cast()), self);
}
