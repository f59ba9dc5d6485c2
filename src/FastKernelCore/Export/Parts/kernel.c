/* The sum is the squared distance to a center, or the product with it. */
static double kernel(double sum)
{
#if !RADIAL
    return pow(GAMMA * sum + OFFSET, DEGREE);
#elif GAUSSIAN
    return exp(-GAMMA * sum);
#else
    double s = fmin(GAMMA * sqrt(sum), 1e150);
    return (1 + s * (LINEAR_TERM + s * SQUARE_TERM)) * exp(-s);
#endif
}

/* Each output is a weighted sum of the kernel values. A panel holds its centers dimension by dimension. */
static void expand(const coordinate *point, double *outputs)
{
    memcpy(outputs, intercepts, sizeof intercepts);
    for (size_t first = 0; first < CENTERS; first += PANEL) {
        const double *panel = panels + first * DIMENSIONS;
        double sums[PANEL] = {0};
        for (int d = 0; d < DIMENSIONS; d++) {
            for (int c = 0; c < PANEL; c++) {
#if RADIAL
                double difference = point[d] - panel[d * PANEL + c];
                sums[c] += difference * difference;
#else
                sums[c] += point[d] * panel[d * PANEL + c];
#endif
            }
        }
        for (size_t c = 0; c < PANEL && first + c < CENTERS; c++) {
            double value = kernel(sums[c]);
            for (int o = 0; o < OUTPUTS; o++)
                outputs[o] += value * coefficients[(first + c) * OUTPUTS + o];
        }
    }
}
