// Part of base/lanes.h: four lanes, for any processor.
#pragma once

LANES_INLINE Lanes lanes_choose(Ints which, Lanes yes, Lanes no) {
    return (Lanes)((which & (Ints)yes) | (~which & (Ints)no));
}
LANES_INLINE Lanes lanes_min(Lanes a, Lanes b) {
    return lanes_choose(a < b, a, b);
}
LANES_INLINE Lanes lanes_max(Lanes a, Lanes b) {
    return lanes_choose(a > b, a, b);
}
LANES_INLINE unsigned lanes_mask(Ints which) {
    return (unsigned)((which[0] & 1) | (which[1] & 2) | (which[2] & 4) | (which[3] & 8));
}
LANES_INLINE Ints lanes_packing(unsigned mask) {
    Ints order = {0};
    for (int lane = 0, count = 0; lane < LANES; lane++)
        if (mask >> lane & 1) order[count++] = lane;
    return order;
}
LANES_INLINE Lanes lanes_pick(Lanes x, Ints order) {
    return (Lanes){x[order[0]], x[order[1]], x[order[2]], x[order[3]]};
}
LANES_INLINE Lanes lanes_sqrt(Lanes x) {
    return (Lanes){sqrtf(x[0]), sqrtf(x[1]), sqrtf(x[2]), sqrtf(x[3])};
}
LANES_INLINE Lanes lanes_floor(Lanes x) {
    Ints whole = lanes_truncate(x);
    return lanes_from_ints((Ints)((Bits)whole + (Bits)(lanes_from_ints(whole) > x)));
}
LANES_INLINE void lanes_load_channels(const float *pixels, Lanes channels[4]) {
    for (int i = 0; i < 4; i++)
        channels[i] = (Lanes){pixels[i], pixels[4 + i], pixels[8 + i], pixels[12 + i]};
}
LANES_INLINE float lanes_least(Lanes x) {
    x = lanes_min(x, (Lanes){x[2], x[3], x[0], x[1]});
    return x[0] < x[1] ? x[0] : x[1];
}
