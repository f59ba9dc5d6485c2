static int is_usable(const double *row)
{
    int64_t faults = 0;
    for (int i = 0; i < INPUTS; i++)
        faults |= TAKES_GAPS ? fabs(row[i]) == HUGE_VAL : !(fabs(row[i]) < HUGE_VAL);
    return !faults;
}

#if FEATURES
/* A text column becomes a 0/1 feature for each level. */
static void widen(const double *row, double *features)
{
    for (int f = 0; f < FEATURES; f++) {
        double value = row[feature_inputs[f]];
        features[f] = feature_levels[f] < 0 ? value : value == feature_levels[f];
        if (isnan(value))
            features[f] = feature_gaps[f];
    }
}
#endif

static int try_outputs(const double *row, double *outputs)
{
    coordinate point[DIMENSIONS];
    int finite = 1;
    if (!is_usable(row))
        return 0;
#if MARKS
    /* Numbers such as -999 that stand for a gap. */
    double unmarked[INPUTS];
    memcpy(unmarked, row, sizeof unmarked);
    for (int m = 0; m < MARKS; m++) {
        if (row[mark_inputs[m]] == marks[m])
            unmarked[mark_inputs[m]] = NAN;
    }
    row = unmarked;
#endif
#if FEATURES
    double features[FEATURES];
    widen(row, features);
    row = features;
#endif
    map_row(row, point);
    expand(point, outputs);
#if ADDED_CURVES
    add_curves(row, outputs);
#endif
    for (int o = 0; o < OUTPUTS; o++)
        finite &= fabs(outputs[o]) < HUGE_VAL;
    return finite;
}

void PREDICT(const double *row, double *out)
{
    double outputs[OUTPUTS];
    if (try_outputs(row, outputs)) {
        answer(outputs, out);
        return;
    }
    for (int i = 0; i < ANSWERS; i++)
        out[i] = NAN;
}
