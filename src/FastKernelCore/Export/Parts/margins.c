/* A rising line through 0, which bends at a few margins. */
static double logit(double margin, int place)
{
#if BENDS
    double sum = biases[place];
    for (int piece = 0; piece <= BENDS; piece++)
        sum += slopes[piece] * (clamp(margin, ends[piece], ends[piece + 1]) - clamp(0, ends[piece], ends[piece + 1]));
    return sum;
#else
    return biases[place] + margin;
#endif
}

static void answer(const double *outputs, double *out)
{
#if ANSWERS == 2
    double log_odds = logit(outputs[0], 0);
    double odds_of_loser = exp(-fabs(log_odds));
    int winner = log_odds > 0;
    out[winner] = 1 / (1 + odds_of_loser);
    out[1 - winner] = odds_of_loser / (1 + odds_of_loser);
#else
    double largest = -HUGE_VAL, sum = 0;
#if PAIRWISE
    /* A class's margin is that of its closest pair. */
    for (int c = 0; c < ANSWERS; c++)
        out[c] = HUGE_VAL;
    for (int a = 0, pair = 0; a < ANSWERS; a++) {
        for (int b = a + 1; b < ANSWERS; b++, pair++) {
            out[a] = fmin(out[a], -outputs[pair]);
            out[b] = fmin(out[b], outputs[pair]);
        }
    }
#else
    score(outputs, out);
#endif
    for (int c = 0; c < ANSWERS; c++) {
        out[c] = logit(out[c], c);
        largest = out[c] > largest ? out[c] : largest;
    }
    for (int c = 0; c < ANSWERS; c++) {
        out[c] = exp(out[c] - largest);
        sum += out[c];
    }
    for (int c = 0; c < ANSWERS; c++)
        out[c] /= sum;
#endif
}
