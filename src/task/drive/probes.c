#include "task/drive/probes.h"

#include <assert.h>
#include <math.h>

#include "base/memory.h"

static const double LONGEST_LIT_S = 1, EARLIEST_HIT_S = 0.1; // ISO 17488's
static const double LEAST_DARK_S = 0.2; // between two, so that the second is seen as new

// None comes so late that the trial's end would cut its answer short.
void probes_plan(Probes *probes, const Draw *every_s, uint32_t seed, double end_s) {
    assert(every_s->low > LEAST_DARK_S);
    size_t most = (size_t)(end_s / every_s->low) + 1;
    *probes = (Probes){NEW(double, most), .items = NEW(Probe, most)};
    Random random = random_stream(seed, "probes");
    double due_s = draw_sample(every_s, &random);
    while (due_s + PROBE_LATEST_HIT_S <= end_s) {
        probes->due_s[probes->count++] = due_s;
        due_s += draw_sample(every_s, &random);
    }
}

void probes_release(Probes *probes) {
    free(probes->due_s);
    free(probes->items);
    *probes = (Probes){0};
}

static bool next_is_due(const Probes *probes, double scene_s) {
    return probes->begun < probes->count && scene_s >= probes->due_s[probes->begun];
}

// Of the latest that has begun.
static double goes_out_s(const Probes *probes) {
    double next_s = probes->begun < probes->count ? probes->due_s[probes->begun] : INFINITY;
    return fmin(probes->due_s[probes->begun - 1] + LONGEST_LIT_S, next_s - LEAST_DARK_S);
}

// The one that is not yet final, or NULL.
static Probe *open_probe(const Probes *probes) {
    return probes->begun > probes->closed ? &probes->items[probes->begun - 1] : NULL;
}

bool probes_lit(const Probes *probes, double scene_s) {
    const Probe *probe = open_probe(probes);
    return next_is_due(probes, scene_s) ||
           (probe && isnan(probe->rt_ms) && scene_s < goes_out_s(probes));
}

static void close_open_probe(Probes *probes) {
    Probe *probe = open_probe(probes);
    if (probe && isnan(probe->out_s))
        probe->out_s = fmin(probe->time_s + probe->rt_ms / 1000, goes_out_s(probes));
    probes->closed = probes->begun;
}

static void begin_next(Probes *probes, double time_s) {
    close_open_probe(probes);
    probes->items[probes->begun] = (Probe){time_s, NAN, probes->due_s[probes->begun], .out_s = NAN};
    probes->begun++;
}

void probes_see_frame(Probes *probes, double scene_s, double time_s) {
    Probe *probe = open_probe(probes);
    if (next_is_due(probes, scene_s))
        begin_next(probes, time_s);
    else if (probe && isnan(probe->out_s) && !probes_lit(probes, scene_s))
        probe->out_s = scene_s;
}

void probes_pass_time(Probes *probes, double time_s) {
    while (next_is_due(probes, time_s)) begin_next(probes, probes->due_s[probes->begun]);
}

// Only the first press counts, so that pressing again and again scores no hits.
void probes_press(Probes *probes, double time_s) {
    Probe *probe = open_probe(probes);
    if (!probe || !isnan(probe->rt_ms) || time_s < probe->time_s) return;
    double rt_s = time_s - probe->time_s;
    if (rt_s > PROBE_LATEST_HIT_S) return;
    probe->rt_ms = round(rt_s * 1e6) / 1e3;
    probe->hit = rt_s >= EARLIEST_HIT_S;
}

void probes_close(Probes *probes, double time_s, bool trial_ends) {
    Probe *probe = open_probe(probes);
    if (!probe) return;
    bool waits = time_s < probe->time_s + PROBE_LATEST_HIT_S;
    if (waits && !trial_ends) return;
    probe->cut_short = waits && isnan(probe->rt_ms);
    close_open_probe(probes);
}
