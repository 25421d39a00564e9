/* Student's t, as the tests and intervals here use it. */
#ifndef CK_STATS_STUDENT_H
#define CK_STATS_STUDENT_H

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stddef.h>

/* A p-value below this is called significant; intervals cover the rest. */
#define CK_SIGNIFICANCE 0.05

/* Half the width of the interval, in standard errors. */
static inline double ck_student_reach(size_t freedom)
{
    return gsl_cdf_tdist_Qinv(CK_SIGNIFICANCE / 2, (double)freedom);
}

/* Two-sided. */
static inline double ck_student_p(double t, size_t freedom)
{
    return isinf(t) ? 0 : 2 * gsl_cdf_tdist_Q(fabs(t), (double)freedom);
}

#endif
