/* LIBSVM's probabilities: a sigmoid for each pair, coupled by the second method of Wu, Lin and Weng. */
static double second_of(const double *outputs, int pair)
{
    double odds_of_first = exp(sigmoids[pair] * outputs[pair] + sigmoids[OUTPUTS + pair]);
    return clamp(1 / (1 + odds_of_first), MIN_PROBABILITY, 1 - MIN_PROBABILITY);
}

#if ANSWERS == 2
static void answer(const double *outputs, double *out)
{
    out[1] = second_of(outputs, 0);
    out[0] = 1 - out[1];
}
#else
static double product(const double *left, const double *right)
{
    double sum = 0;
    for (int c = 0; c < ANSWERS; c++)
        sum += left[c] * right[c];
    return sum;
}

static void answer(const double *outputs, double *out)
{
    double q[ANSWERS][ANSWERS] = {{0}}, slopes[ANSWERS];
    for (int a = 0, pair = 0; a < ANSWERS; a++) {
        out[a] = 1.0 / ANSWERS;
        for (int b = a + 1; b < ANSWERS; b++, pair++) {
            double second = second_of(outputs, pair), first = 1 - second;
            q[a][a] += second * second;
            q[b][b] += first * first;
            q[a][b] = q[b][a] = -first * second;
        }
    }
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        double worst = 0, mean;
        for (int c = 0; c < ANSWERS; c++)
            slopes[c] = product(q[c], out);
        mean = product(out, slopes);
        for (int c = 0; c < ANSWERS; c++)
            worst = fmax(worst, fabs(slopes[c] - mean));
        if (worst < TOLERANCE)
            return;
        for (int turn = 0; turn < ANSWERS; turn++) {
            int own = turns[turn];
            double change = (product(out, slopes) - slopes[own]) / q[own][own];
            out[own] += change;
            for (int c = 0; c < ANSWERS; c++) {
                out[c] /= 1 + change;
                slopes[c] = (slopes[c] + change * q[own][c]) / (1 + change);
            }
        }
    }
}
#endif
