/* The primitives of lanes.h on NEON. */
#pragma once

#define load_shorts_as_words(at) ((Sizes)vmovl_s32(vget_low_s32(vmovl_s16(vld1_s16(at)))))
#define load_quads_as_words(at) ((Words)vmovl_u32(vld1_u32(at)))

#define look_up(table, places) ((Bytes)vqtbl1q_s8(table, (U8x16)(places)))
#define shuffle look_up
#define shift_in(bytes, before) ((Bytes)vextq_s8(before, bytes, 15))
#define subtract_or_zero(bytes, n) ((Bytes)vqsubq_u8((U8x16)(bytes), vdupq_n_u8(n)))
#define multiply_low(words, n) ((Words)vmull_n_u32(vmovn_u64(words), n))
#define multiply_small vmulq_n_u16
/* The instruction doubles the product. */
#define multiply_high(pairs, n) ((Pairs)vqdmulhq_n_s16((Shorts)(pairs), n) >> 1)

INLINE Words or_halves(Bytes even, Bytes odd)
{
    return vzip1q_u64((Words)even, (Words)odd) | vzip2q_u64((Words)even, (Words)odd);
}

INLINE Words join_digits(Bytes even, Bytes odd)
{
    const U8x16 weights = (U8x16)vdupq_n_u16(1 << 8 | 10);
    Pairs twos = (Pairs)vpaddq_u8(vmulq_u8((U8x16)even, weights), vmulq_u8((U8x16)odd, weights));
    Quads fours = (Quads)vmlaq_n_u16(twos >> 8, twos & 0xff, 100);
    return (Words)vmlaq_n_u32(fours >> 16, fours & 0xffff, 10000);
}
