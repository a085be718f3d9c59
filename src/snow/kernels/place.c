// Where each flake of a cluster is. shaders/flakes/place.glsl does the same on the GPU.
#include "base/lanes.h"
#include "snow/kernels.h"

typedef struct {
    Lanes3 at, velocity;
    Lanes fade;
} Motion;

LANES_INLINE Bits hash(Bits x) {
    x = (x ^ x >> 16) * 0x7feb352dU;
    x = (x ^ x >> 15) * 0x846ca68bU;
    return x ^ x >> 16;
}

// The top bits, as a number in [-1, 1).
LANES_INLINE Lanes signed_unit(Bits bits) {
    return lanes_from_ints((Ints)bits) * 0x1p-31F;
}

// Two parabolas stand in for a sine. A whole turn is 2^32.
LANES_INLINE Lanes wave(Bits phase) {
    Lanes x = signed_unit(phase);
    return 4 * x * (1 - lanes_abs(x));
}

// How fast the wave rises, for each turn.
LANES_INLINE Lanes wave_slope(Bits phase) {
    return 8 - 16 * lanes_abs(signed_unit(phase));
}

LANES_INLINE Lanes scatter(const Cluster *cluster, int axis, Bits first, Bits second) {
    float half = 0.5F * cluster->roundness;
    return cluster->at[axis] + signed_unit(first) * (cluster->extent_m[axis] * (1 - half)) +
           signed_unit(second) * (cluster->extent_m[axis] * half);
}

// Each flake rides two eddies of its own, at 0.4 to 1.4 Hz.
LANES_INLINE Motion drift(const Cluster *cluster, uint32_t ticks, Bits place, Bits look) {
    Bits rate = 26000 + (look & 0xffff), other_rate = 26000 + (look >> 8 & 0xffff);
    Bits phase = look + rate * ticks, other = (look << 9) + other_rate * ticks;
    Bits ahead = phase + 0x40000000U, other_ahead = other + 0x40000000U;
    float wander_m = cluster->wander_m;
    Lanes pace = lanes_from_ints((Ints)rate) * (wander_m / 65536);
    Lanes other_pace = lanes_from_ints((Ints)other_rate) * (wander_m / 65536);
    const float *velocity = cluster->velocity_mps;
    return (Motion){
        .at = {scatter(cluster, 0, place, look << 3) + wave(phase) * wander_m,
               scatter(cluster, 1, place << 11, look << 13) + wave(other) * wander_m,
               scatter(cluster, 2, place << 22, look << 23) +
                   (wave(ahead) + wave(other_ahead)) * (0.5F * wander_m)},
        .velocity = {velocity[0] + pace * wave_slope(phase),
                     velocity[1] + other_pace * wave_slope(other),
                     velocity[2] +
                         0.5F * (pace * wave_slope(ahead) + other_pace * wave_slope(other_ahead))},
        .fade = lanes_all(1),
    };
}

LANES_INLINE Lanes height_above(const Ground *ground, Lanes3 at) {
    Lanes along = at.x * ground->along[0] + at.y * ground->along[1];
    return at.z - (ground->height_m + at.x * ground->slope[0] + at.y * ground->slope[1] +
                   along * along * ground->bend_per_m);
}

// A flake that would have sunk makes one low hop instead, and fades as it lands.
LANES_INLINE void bounce_off_ground(const Ground *ground, float hop_m, Motion *flake) {
    Lanes height = height_above(ground, flake->at);
    Ints under = height < 0;
    if (!lanes_mask(under)) return;
    Lanes sunk = lanes_max(-height, lanes_all(0)), share = sunk * (1 / hop_m);
    flake->at.z += sunk * (1 + FLAKE_REBOUND * (1 - share));
    flake->velocity.z *= lanes_choose(under, FLAKE_REBOUND * (2 * share - 1), lanes_all(1));
    flake->fade = 1 - share * share;
}

// Traces each flake back along the cluster's path. One that is now inside came through the face
// that it crossed last, and is mirrored in it. One that has come out again is in the wake.
LANES_INLINE void bounce_off_solid(const Solid *solid, const Cluster *cluster, Motion *flake) {
    Lanes entered[3], since_entry = lanes_all(1e9F), since_exit = lanes_all(-1e9F);
    float speeds[3], fastest = 0;
    for (int axis = 0; axis < 3; axis++) {
        float speed = 0;
        for (int i = 0; i < 3; i++)
            speed += solid->axes[axis][i] * (cluster->velocity_mps[i] - solid->velocity_mps[i]);
        speeds[axis] = speed = fabsf(speed) > 1e-3F ? speed : 1e-3F;
        if (fabsf(speed) > fastest) fastest = fabsf(speed);
        Lanes since_middle = (lanes_dot(flake->at, solid->axes[axis]) + solid->eye[axis]) / speed;
        float half_s = solid->half_m[axis] / fabsf(speed);
        entered[axis] = since_middle + half_s;
        since_entry = lanes_min(since_entry, entered[axis]);
        since_exit = lanes_max(since_exit, since_middle - half_s);
    }
    Ints hit = since_entry > lanes_max(since_exit, lanes_all(0)), inside = hit & (since_exit < 0);
    if (!lanes_mask(hit)) return;
    Lanes bouncing =
        lanes_min(1 - since_entry * (1 / FLAKE_BOUNCE_S), since_exit * (-4 / FLAKE_BOUNCE_S));
    Lanes fade = lanes_choose(inside, bouncing, since_exit * (fastest / FLAKE_WAKE_M));
    flake->fade *= lanes_choose(hit, lanes_clamp(fade, 0, 1), lanes_all(1));
    for (int axis = 0; axis < 3; axis++) {
        Lanes kick = lanes_choose(inside & (entered[axis] == since_entry),
                                  lanes_all(-(1 + FLAKE_REBOUND) * speeds[axis]), lanes_all(0));
        const float *unit = solid->axes[axis];
        Lanes3 push = {kick * unit[0], kick * unit[1], kick * unit[2]};
        flake->at = (Lanes3){flake->at.x + push.x * since_entry, flake->at.y + push.y * since_entry,
                             flake->at.z + push.z * since_entry};
        flake->velocity = (Lanes3){flake->velocity.x + push.x, flake->velocity.y + push.y,
                                   flake->velocity.z + push.z};
    }
}

LANES_INLINE Ints is_hidden_by(const Solid *solid, Lanes3 at) {
    Lanes enters = lanes_all(0), leaves = lanes_all(1);
    for (int axis = 0; axis < 3; axis++) {
        Lanes run = lanes_dot(at, solid->axes[axis]);
        Lanes inverse = 1 / lanes_choose(lanes_abs(run) > 1e-6F, run, lanes_all(1e-6F));
        Lanes middle = inverse * -solid->eye[axis], half = lanes_abs(inverse) * solid->half_m[axis];
        enters = lanes_max(enters, middle - half);
        leaves = lanes_min(leaves, middle + half);
    }
    return enters < leaves;
}

static Ints meet_solids(const FlurrySetting *setting, const Cluster *cluster, Motion *flake) {
    for (uint32_t rest = cluster->solids; rest; rest &= rest - 1)
        bounce_off_solid(&setting->solids[__builtin_ctz(rest)], cluster, flake);
    Ints hidden = height_above(&setting->ground, flake->at) < -1e-3F;
    for (uint32_t rest = cluster->solids; rest; rest &= rest - 1)
        hidden |= is_hidden_by(&setting->solids[__builtin_ctz(rest)], flake->at);
    return hidden;
}

LANES_INLINE void keep(FlakeBatch *batch, const Cluster *cluster, const Motion *flake, Bits look,
                       Lanes sky, unsigned mask) {
    Ints order = lanes_packing(mask);
    int n = batch->count;
    Bits more = look * 0x9e3779b9U;
    Lanes size = 0.5F + 0.5F * signed_unit(more), glint = 0.5F + 0.5F * signed_unit(more << 10);
    Lanes diameter = cluster->smallest_m + size * (0.6F + 0.4F * size) * cluster->size_span_m;
    // A few flakes face the bright sky and many do not. The mean is 1.
    Lanes brightness =
        (0.75F + 1.25F * (glint * glint) * (glint * glint)) * sky * cluster->brightness;
    lanes_store(batch->at[0] + n, lanes_pick(flake->at.x, order));
    lanes_store(batch->at[1] + n, lanes_pick(flake->at.y, order));
    lanes_store(batch->at[2] + n, lanes_pick(flake->at.z, order));
    lanes_store(batch->velocity_mps[0] + n, lanes_pick(flake->velocity.x, order));
    lanes_store(batch->velocity_mps[1] + n, lanes_pick(flake->velocity.y, order));
    lanes_store(batch->velocity_mps[2] + n, lanes_pick(flake->velocity.z, order));
    lanes_store(batch->diameter_m + n, lanes_pick(diameter, order));
    lanes_store(batch->opacity + n, lanes_pick(flake->fade * cluster->opacity, order));
    lanes_store(batch->brightness + n, lanes_pick(brightness, order));
    // Only 24 bits, which a float holds exactly.
    Ints looks = lanes_truncate(lanes_pick(lanes_from_ints((Ints)(look >> 8)), order));
    memcpy(batch->look + n, &looks, sizeof looks);
    batch->count += __builtin_popcount(mask);
}

void KERNEL(kernel_place)(const FlurrySetting *setting, const Cluster *clusters, int count,
                          FlakeBatch *batch) {
    Bits lane = (Bits)lanes_numbers();
    float across = (0.5F * setting->width_px + 2) / setting->focal_px;
    float upward = (0.5F * setting->height_px + 2) / setting->focal_px;
    batch->count = 0;
    for (const Cluster *cluster = clusters; cluster < clusters + count; cluster++) {
        for (uint32_t first = 0; first < (uint32_t)setting->cluster_size; first += LANES) {
            Bits place = hash(cluster->key + (first + lane) * 0x9e3779b9U), look = hash(place + 1);
            Motion flake = drift(cluster, setting->ticks, place, look);
            bounce_off_ground(&setting->ground, cluster->hop_m, &flake);
            Ints shows = (flake.fade > 0) & (lanes_numbers() < setting->cluster_size);
            if (cluster->solids) {
                Motion met = flake; // a copy, so that the usual case stays in registers
                shows &= ~meet_solids(setting, cluster, &met);
                flake = met;
            }
            Lanes depth = lanes_dot(flake.at, setting->forward);
            flake.fade *= lanes_clamp(
                (depth - FLAKE_NEAREST_M) * (1 / (FLAKE_CLEAR_M - FLAKE_NEAREST_M)), 0, 1);
            shows &= flake.fade > 0;
            shows &=
                lanes_abs(lanes_dot(flake.at, setting->right)) < depth * across + FLAKE_MARGIN_M;
            Lanes height = lanes_dot(flake.at, setting->up);
            shows &= lanes_abs(height) < depth * upward + FLAKE_MARGIN_M;
            // Well below the horizon we see a flake's top, which the sky lights as it does the
            // ground.
            Lanes sky = lanes_clamp(0.7F - 6 * height / lanes_max(depth, lanes_all(1)), 1, 1.3F);
            keep(batch, cluster, &flake, look, sky, lanes_mask(shows));
        }
    }
}
