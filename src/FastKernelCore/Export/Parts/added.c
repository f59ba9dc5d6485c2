/* The curves of constrained columns, and a trend. Each is held within its segment, so rounding never turns it. */
static void add_curves(const double *row, double *outputs)
{
    for (int t = 0; t < ADDED_CURVES; t++) {
        double fraction;
        int place = locate(&added_curves[t], added_knots, row[added_curves[t].input], &fraction);
        for (int o = 0; o < OUTPUTS; o++) {
            double start = added_vectors[place * OUTPUTS + o], end = added_vectors[(place + 1) * OUTPUTS + o];
            outputs[o] += clamp(start + fraction * (end - start), fmin(start, end), fmax(start, end));
        }
    }
}
