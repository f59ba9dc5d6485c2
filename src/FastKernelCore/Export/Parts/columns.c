typedef float coordinate;

/* A row's point is the sum of a vector for each column. */
static void map_row(const double *row, coordinate *point)
{
    float sum[DIMENSIONS] = {0};
#if COLUMN_CURVES
    for (int t = 0; t < COLUMN_CURVES; t++) {
        double fraction;
        int place = locate(&column_curves[t], column_knots, row[column_curves[t].input], &fraction);
        const float *vector = column_vectors + (size_t)place * DIMENSIONS;
        float share = (float)fraction;
        KEEP_LOOP
        for (int d = 0; d < DIMENSIONS; d++)
            sum[d] += vector[d] + share * (vector[DIMENSIONS + d] - vector[d]);
    }
#endif
#if TEXT_COLUMNS
    for (int t = 0; t < TEXT_COLUMNS; t++) {
        /* After the known levels come a new one and a gap. */
        double value = row[text_inputs[t]];
        int count = text_levels[t], place = count + (isnan(value) != 0);
        const float *vector;
        if (value >= 0 && value < count && (int)value == value)
            place = (int)value;
        vector = text_vectors + (size_t)(text_first_rows[t] + place) * DIMENSIONS;
        KEEP_LOOP
        for (int d = 0; d < DIMENSIONS; d++)
            sum[d] += vector[d];
    }
#endif
    memcpy(point, sum, sizeof sum);
}
