#include "stats/numerics.h"

#include <math.h>

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_multimin.h>
#include <gsl/gsl_roots.h>

enum { STEP_LIMIT = 300 };
static const double TOLERANCE = 1e-7; // well below the last digit that is printed

// GSL's own handler aborts. Without it, what cannot be worked out comes back as NAN.
static void return_errors(void) {
    gsl_set_error_handler_off();
}

double normal_below(double z) {
    return erfc(-z / M_SQRT2) / 2;
}

double normal_quantile(double share_below) {
    return gsl_cdf_ugaussian_Pinv(share_below);
}

double student_above(double t, double df) {
    return_errors();
    return gsl_cdf_tdist_Q(t, df);
}

double student_quantile(double share_below, double df) {
    return_errors();
    return gsl_cdf_tdist_Pinv(share_below, df);
}

double fisher_above(double f, double df1, double df2) {
    return_errors();
    return gsl_cdf_fdist_Q(f, df1, df2);
}

double beta_below(double x, double a, double b) {
    return_errors();
    return gsl_cdf_beta_P(x, a, b);
}

double numerics_integral(Function function, double low, double high) {
    return_errors();
    gsl_function integrand = {function.at, function.context};
    gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(STEP_LIMIT);
    double sum = NAN, error = 0;
    gsl_integration_qag(&integrand, low, high, TOLERANCE / 100, 0, STEP_LIMIT, GSL_INTEG_GAUSS31,
                        workspace, &sum, &error);
    gsl_integration_workspace_free(workspace);
    return sum;
}

double numerics_root(Function function, double low, double high) {
    return_errors();
    gsl_function equation = {function.at, function.context};
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    int status = gsl_root_fsolver_set(solver, &equation, fmin(low, high), fmax(low, high));
    for (int i = 0; i < STEP_LIMIT && status == GSL_SUCCESS; i++) {
        status = gsl_root_fsolver_iterate(solver);
        if (solver->x_upper - solver->x_lower < TOLERANCE * fabs(high - low)) break;
    }
    double root = status == GSL_SUCCESS ? solver->root : NAN;
    gsl_root_fsolver_free(solver);
    return root;
}

typedef struct {
    double (*cost)(const double *place, void *context);
    void *context;
} Search;

static double cost_at(const gsl_vector *place, void *context) {
    const Search *search = context;
    return search->cost(place->data, search->context);
}

double numerics_minimum(double (*cost)(const double *place, void *context), void *context,
                        int dimensions, double *place, const double *steps) {
    return_errors();
    size_t n = (size_t)dimensions;
    gsl_vector_view from = gsl_vector_view_array(place, n);
    gsl_vector_const_view sizes = gsl_vector_const_view_array(steps, n);
    gsl_multimin_function function = {cost_at, n, &(Search){cost, context}};
    gsl_multimin_fminimizer *simplex =
        gsl_multimin_fminimizer_alloc(gsl_multimin_fminimizer_nmsimplex2, n);
    int status = gsl_multimin_fminimizer_set(simplex, &function, &from.vector, &sizes.vector);
    for (int i = 0; i < STEP_LIMIT && status == GSL_SUCCESS && simplex->size > 100 * TOLERANCE; i++)
        status = gsl_multimin_fminimizer_iterate(simplex);
    gsl_vector_memcpy(&from.vector, simplex->x);
    gsl_multimin_fminimizer_free(simplex);
    return cost(place, context);
}
