//! AVX2: eight lanes, counted by table look-ups of their nibbles.

use std::arch::x86_64::*;

use super::vector::Vector;

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2") && super::sse::is_available()
}

entry_point!(__m256i, "avx2,popcnt");

impl Vector for __m256i {
    type Bytes = Self;

    const LANES: usize = 8;

    vector_methods! {
        fn load(from: *const u32) -> Self = _mm256_loadu_si256(from.cast());
        fn store(self, to: *mut u32) = _mm256_storeu_si256(to.cast(), self);
        fn splat(value: u32) -> Self = _mm256_set1_epi32(value as i32);
        fn xor(self, other: Self) -> Self = _mm256_xor_si256(self, other);
        fn or(self, other: Self) -> Self = _mm256_or_si256(self, other);
        fn add(self, other: Self) -> Self = _mm256_add_epi32(self, other);
        fn sub(self, other: Self) -> Self = _mm256_sub_epi32(self, other);
        fn min(self, other: Self) -> Self = _mm256_min_epu32(self, other);
        fn partial_counts(self) -> Self = {
            let table = _mm256_broadcastsi128_si256(super::sse::NIBBLE_COUNTS);
            let nibble = _mm256_set1_epi8(0x0f);
            let low = _mm256_shuffle_epi8(table, _mm256_and_si256(self, nibble));
            let high = _mm256_shuffle_epi8(table, _mm256_and_si256(_mm256_srli_epi16(self, 4), nibble));
            _mm256_add_epi32(low, high)
        };
        fn finish_counts(self) -> Self =
            _mm256_madd_epi16(_mm256_maddubs_epi16(self, _mm256_set1_epi8(1)), _mm256_set1_epi16(1));
        fn below(self, bound: Self) -> u32 =
            _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(bound, self))) as u32;
    }
}

bytewise! {
    __m256i, __m256i;
    fn splat(value: u8) = _mm256_set1_epi8(value as i8);
    fn and(self, other: Self) = _mm256_and_si256(self, other);
    fn or(self, other: Self) = _mm256_or_si256(self, other);
    fn wrapping_add(self, other: Self) = _mm256_add_epi8(self, other);
    fn saturating_add(self, other: Self) = _mm256_adds_epu8(self, other);
    fn saturating_sub(self, other: Self) = _mm256_subs_epu8(self, other);
    fn min(self, other: Self) = _mm256_min_epu8(self, other);
    fn max(self, other: Self) = _mm256_max_epu8(self, other);
    fn equals(self, other: Self) = _mm256_cmpeq_epi8(self, other);
    fn zip_low(self, other: Self) = _mm256_unpacklo_epi8(self, other);
    fn zip_high(self, other: Self) = _mm256_unpackhi_epi8(self, other);
    fn without(self, other: Self) = _mm256_andnot_si256(other, self);
    fn shifted_right<const BITS: i32>(self) =
        _mm256_and_si256(_mm256_srli_epi16::<BITS>(self), _mm256_set1_epi8((u8::MAX >> BITS) as i8));
    fn look_up(self, table: &[u8; 16]) =
        _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast())), self);
}
