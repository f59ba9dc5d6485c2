#include <math.h>
#include <stdint.h>
#include <string.h>

/* GCC would unroll a short loop first, and then fail to vectorise it. */
#if defined(__GNUC__) && __GNUC__ >= 8 && !defined(__clang__)
#define KEEP_LOOP _Pragma("GCC unroll 4")
#else
#define KEEP_LOOP
#endif

static inline double clamp(double value, double low, double high)
{
    value = value > low ? value : low;
    return value < high ? value : high;
}

typedef struct {
    const char *text;
    double value;
} spelling;
