//! AVX-512 with VPOPCNTDQ: sixteen lanes, counted by one instruction.

use std::arch::x86_64::*;

use super::vector::Vector;

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512vpopcntdq")
        && super::avx2::is_available()
}

entry_point!(__m512i, "avx512f,avx512bw,avx512vl,avx512vpopcntdq,popcnt");

impl Vector for __m512i {
    type Bytes = __m256i;

    const LANES: usize = 16;
    const PARTIAL_SUMS: usize = usize::MAX;

    vector_methods! {
        fn load(from: *const u32) -> Self = _mm512_loadu_si512(from.cast());
        fn store(self, to: *mut u32) = _mm512_storeu_si512(to.cast(), self);
        fn splat(value: u32) -> Self = _mm512_set1_epi32(value as i32);
        fn xor(self, other: Self) -> Self = _mm512_xor_si512(self, other);
        fn or(self, other: Self) -> Self = _mm512_or_si512(self, other);
        fn add(self, other: Self) -> Self = _mm512_add_epi32(self, other);
        fn sub(self, other: Self) -> Self = _mm512_sub_epi32(self, other);
        fn min(self, other: Self) -> Self = _mm512_min_epu32(self, other);
        fn partial_counts(self) -> Self = _mm512_popcnt_epi32(self);
        fn finish_counts(self) -> Self = self;
        fn below(self, bound: Self) -> u32 = _mm512_cmplt_epu32_mask(self, bound).into();
    }
}
