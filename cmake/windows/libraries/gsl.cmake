# What src/stats/numerics.c calls, and what that calls in turn.
file(GLOB gsl_headers ${SOURCES}/gsl/gsl_*.h ${SOURCES}/gsl/*/gsl_*.h)
file(COPY ${gsl_headers} DESTINATION gsl/gsl)
file(CONFIGURE OUTPUT gsl/config.h CONTENT [[
#define HAVE_DECL_ISFINITE 1
#define HAVE_DECL_ISINF 1
#define HAVE_DECL_ISNAN 1
#define HAVE_IEEE_COMPARISONS 1
#define HAVE_INLINE 1
#define GSL_COERCE_DBL(x) (x)
#define GSL_RANGE_CHECK 0
#define RETURN_IF_NULL(x) if (!x) { return; }
#define DISCARD_POINTER(p) (void)(p)
]])
library(gsl IN gsl INCLUDES . HEADERS ${PROJECT_BINARY_DIR}/gsl/gsl/*.h UNDER gsl FILES
  err/error.c err/stream.c sys/coerce.c sys/fdiv.c sys/infnan.c
  integration/qag.c integration/qk*.c integration/workspace.c
  roots/brent.c roots/fsolver.c multimin/fminimizer.c multimin/simplex2.c
  block/init.c vector/copy.c vector/init.c vector/minmax.c vector/view.c
  matrix/getset.c matrix/init.c matrix/rowcol.c matrix/submatrix.c blas/blas.c
  cdf/beta.c cdf/fdist.c cdf/gauss.c cdf/gaussinv.c cdf/tdist.c cdf/tdistinv.c
  randist/chisq.c randist/exponential.c randist/gamma.c randist/gauss.c randist/gausszig.c
  randist/tdist.c complex/math.c
  specfunc/beta.c specfunc/elementary.c specfunc/erfc.c specfunc/exp.c specfunc/expint.c
  specfunc/gamma.c specfunc/gamma_inc.c specfunc/log.c specfunc/psi.c specfunc/trig.c
  specfunc/zeta.c cblas/*.c
  WITHOUT "cblas/(test|hypot)")
