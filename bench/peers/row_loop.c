/* One row of a Gaussian expansion, as one would write it by hand. CENTERS and FEATURES are set when it is compiled. */
#include <math.h>

#define BLOCK (CENTERS < 64 ? CENTERS : 64)

static double centers[FEATURES][CENTERS] __attribute__((aligned(64))), weights[CENTERS] __attribute__((aligned(64)));
static double gamma_;

void load(const double *row_major, const double *coefficients, double gamma)
{
    for (int c = 0; c < CENTERS; c++) {
        weights[c] = coefficients[c];
        for (int j = 0; j < FEATURES; j++)
            centers[j][c] = row_major[c * FEATURES + j];
    }
    gamma_ = gamma;
}

__attribute__((noipa)) double score(const double *row)
{
    double squared[CENTERS] __attribute__((aligned(64))), sum = 0;
    for (int first = 0; first < CENTERS; first += BLOCK) {
        for (int c = first; c < first + BLOCK; c++) {
            double total = 0;
            for (int j = 0; j < FEATURES; j++)
                total += (row[j] - centers[j][c]) * (row[j] - centers[j][c]);
            squared[c] = total;
        }
    }
    for (int c = 0; c < CENTERS; c++)
        sum += weights[c] * exp(-gamma_ * squared[c]);
    return sum;
}

/* The rows are scored here, so that the caller's way into C is not timed with each. */
double sweep(const double *rows, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += score(rows + i * FEATURES);
    return sum;
}
