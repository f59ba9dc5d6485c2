/* The probability of an inlier rises by a step at each mark. */
static void answer(const double *outputs, double *out)
{
    double passed = 0;
    for (int i = 0; i < STEPS; i++)
        passed += outputs[0] >= density_marks[i];
    out[1] = clamp(passed / STEPS, MIN_PROBABILITY, 1 - MIN_PROBABILITY);
    out[0] = 1 - out[1];
}
