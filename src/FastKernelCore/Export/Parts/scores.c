/* Each class's score. Under one versus one, an output is positive for the second class of its pair. */
static void score(const double *outputs, double *scores)
{
#if ANSWERS == 2
    scores[0] = -outputs[0];
    scores[1] = outputs[0];
#elif ONE_VERSUS_REST
    memcpy(scores, outputs, ANSWERS * sizeof *scores);
#elif !PAIRWISE
    for (int c = 0; c < ANSWERS; c++) {
        scores[c] = 0;
        for (int bit = 0; bit < OUTPUTS; bit++)
            scores[c] += (c >> bit & 1) ? outputs[bit] : -outputs[bit];
    }
#else
    double margins[ANSWERS] = {0};
    memset(scores, 0, ANSWERS * sizeof *scores);
    for (int a = 0, pair = 0; a < ANSWERS; a++) {
        for (int b = a + 1; b < ANSWERS; b++, pair++) {
#if RANKED
            scores[outputs[pair] > 0 || (outputs[pair] == 0 && ranks[b] > ranks[a]) ? b : a]++;
#else
            scores[outputs[pair] > 0 ? b : a]++;
#endif
            margins[a] -= outputs[pair];
            margins[b] += outputs[pair];
        }
        /* Less than a third of a vote breaks ties. */
#if RANKED
        scores[a] += (ANSWERS - 1 - ranks[a]) / (3.0 * ANSWERS);
#else
        scores[a] += margins[a] / (3 * (fabs(margins[a]) + 1));
#endif
    }
#endif
}
