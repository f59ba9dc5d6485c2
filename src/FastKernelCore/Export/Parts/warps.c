typedef double coordinate;

/* Each feature in use goes through its own curve, and then through any mix. */
static void map_row(const double *row, coordinate *point)
{
    memset(point, 0, DIMENSIONS * sizeof *point);
    for (int t = 0; t < WARP_CURVES; t++) {
        double fraction;
        const double *ends = warp_vectors + locate(&warp_curves[t], warp_knots, row[warp_curves[t].input], &fraction);
        double warped = ends[0] + fraction * (ends[1] - ends[0]);
#if MIXES
        for (int d = 0; d < DIMENSIONS; d++)
            point[d] += warped * mix[t * DIMENSIONS + d];
#else
        point[t] = warped;
#endif
    }
}
