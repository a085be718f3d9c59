#include "render/cpu/triangle.h"

#include "world/view.h"

typedef struct {
    double x, y;
} Corner;

static inline Corner corner_of(DeepPoint point) {
    double nearness = 1 / (double)point.z;
    return (Corner){point.x * nearness, point.y * nearness};
}

static inline double least(double a, double b) {
    return a < b ? a : b;
}

static inline double most(double a, double b) {
    return a > b ? a : b;
}

static inline void order_upward(Corner *a, Corner *b) {
    bool swap = a->y > b->y;
    Corner lower = swap ? *b : *a, upper = swap ? *a : *b;
    *a = lower, *b = upper;
}

static inline ScreenEdge edge_of(Corner low, Corner high) {
    double per_y = (high.x - low.x) / (high.y - low.y);
    return (ScreenEdge){(float)per_y, (float)(low.x - per_y * low.y)};
}

static inline bool set_outline(ScreenTriangle *triangle, Corner a, Corner b, Corner c,
                               const TriangleTarget *target) {
    double area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
    if (!((target->culls_back_faces ? area : fabs(area)) > 1e-9)) return false;
    double bottom = most(least(least(a.y, b.y), c.y), 0);
    double top = least(most(most(a.y, b.y), c.y), target->height);
    double left = most(least(least(a.x, b.x), c.x), 0);
    double right = least(most(most(a.x, b.x), c.x), target->width);
    if (!(left < right && bottom < top)) return false;
    // With a margin, since the rows are compared as floats later.
    if ((int)(bottom * target->rows_per_px + 0.49) == (int)(top * target->rows_per_px + 0.51))
        return false;
    triangle->left = (float)left, triangle->right = (float)right;
    triangle->bottom = (float)bottom, triangle->top = (float)top;

    const double LEVEL_PX = 1e-6; // an edge that rises less is left to `bottom` and `top`
    order_upward(&a, &b);
    order_upward(&b, &c);
    order_upward(&a, &b);
    bool has_lower = b.y - a.y > LEVEL_PX, has_upper = c.y - b.y > LEVEL_PX;
    if (!has_lower && !has_upper) return false;
    bool bends_right = (b.x - a.x) * (c.y - a.y) > (c.x - a.x) * (b.y - a.y);
    ScreenEdge *straight = bends_right ? triangle->left_edges : triangle->right_edges;
    ScreenEdge *bent = bends_right ? triangle->right_edges : triangle->left_edges;
    straight[0] = straight[1] = edge_of(a, c);
    bent[0] = has_lower ? edge_of(a, b) : edge_of(b, c);
    bent[1] = has_upper ? edge_of(b, c) : bent[0];
    return true;
}

static inline ScreenPlane plane_of(Vec3 normal, double scale) {
    return (ScreenPlane){(float)(normal.z * scale), (float)(normal.x * scale),
                         (float)(normal.y * scale)};
}

// A line of sight is the sum of the corners, each times its weight and the nearness. Cramer's rule
// solves for those, even when a corner is behind the eye.
static inline bool set_planes(ScreenTriangle *triangle, const DeepPoint corners[3]) {
    Vec3 at[3];
    for (int i = 0; i < 3; i++) {
        double depth = corners[i].z;
        at[i] = (Vec3){corners[i].x - triangle->left * depth,
                       corners[i].y - triangle->bottom * depth, depth};
    }
    Vec3 normal = vec3_cross(vec3_sub(at[1], at[0]), vec3_sub(at[2], at[0]));
    double volume = vec3_dot(normal, at[0]);
    if (!(fabs(volume) > 1e-20)) return false;
    double scale = 1 / volume;
    triangle->nearness = plane_of(normal, scale);
    triangle->weights[0] = plane_of(vec3_cross(at[2], at[0]), scale);
    triangle->weights[1] = plane_of(vec3_cross(at[0], at[1]), scale);
    return true;
}

static Corner where_cut(DeepPoint seen, DeepPoint behind) {
    double share = (seen.z - VIEW_NEAR_M) / ((double)seen.z - behind.z);
    return (Corner){(seen.x + share * ((double)behind.x - seen.x)) / VIEW_NEAR_M,
                    (seen.y + share * ((double)behind.y - seen.y)) / VIEW_NEAR_M};
}

static int set_up_cut(const DeepPoint corners[3], const TriangleTarget *target,
                      ScreenTriangle *parts) {
    Corner outline[4];
    int corner_count = 0, count = 0;
    for (int i = 0; i < 3; i++) {
        DeepPoint here = corners[i], next = corners[(i + 1) % 3];
        bool seen = here.z >= VIEW_NEAR_M;
        if (seen) outline[corner_count++] = corner_of(here);
        if (seen != (next.z >= VIEW_NEAR_M))
            outline[corner_count++] = seen ? where_cut(here, next) : where_cut(next, here);
    }
    for (int i = 2; i < corner_count; i++)
        count += set_outline(&parts[count], outline[0], outline[i - 1], outline[i], target) &&
                 set_planes(&parts[count], corners);
    return count;
}

int triangle_set_up(const DeepPoint corners[3], const TriangleTarget *target,
                    ScreenTriangle *parts) {
    if (least(least(corners[0].z, corners[1].z), corners[2].z) < VIEW_NEAR_M)
        return set_up_cut(corners, target, parts);
    return set_outline(parts, corner_of(corners[0]), corner_of(corners[1]), corner_of(corners[2]),
                       target) &&
           set_planes(parts, corners);
}

bool triangle_hides(const ScreenTriangle *triangle, float x, float y, float depth_m) {
    if (y < triangle->bottom || y >= triangle->top || x < triangle->left || x > triangle->right)
        return false;
    for (int i = 0; i < 2; i++) {
        const ScreenEdge *left = &triangle->left_edges[i], *right = &triangle->right_edges[i];
        if (x < left->at_zero + left->per_y * y || x >= right->at_zero + right->per_y * y)
            return false;
    }
    return plane_at(&triangle->nearness, x - triangle->left, y - triangle->bottom) * depth_m > 1;
}
