/* 2 to the power of -|x|, without a branch or a call, so that a loop over it is vectorised. */
static inline float halvings(float x)
{
    const int32_t sixty_four = 0x42800000;
    int32_t bits, whole;
    float rest, power;
    memcpy(&bits, &x, sizeof bits);
    bits &= 0x7fffffff;
    bits = bits < sixty_four ? bits : sixty_four;
    memcpy(&x, &bits, sizeof x);
    whole = (int32_t)(x + 0.5f);
    rest = (float)whole - x;
    power = 1.3333558e-3f + rest * 1.5403530e-4f;
    power = 9.6181291e-3f + rest * power;
    power = 5.5504109e-2f + rest * power;
    power = 2.4022651e-1f + rest * power;
    power = 6.9314718e-1f + rest * power;
    power = 1 + rest * power;
    memcpy(&bits, &power, sizeof bits);
    bits -= whole << 23;
    memcpy(&power, &bits, sizeof power);
    return power;
}

/* Eight sums side by side, since a compiler may not reorder a single one. The length is a multiple of 16. */
static inline float dot(const float *left, const float *right, int length)
{
    float even[8] = {0}, odd[8] = {0};
    for (int i = 0; i < length; i += 16) {
        KEEP_LOOP
        for (int lane = 0; lane < 8; lane++) {
            even[lane] += left[i + lane] * right[i + lane];
            odd[lane] += left[i + 8 + lane] * right[i + 8 + lane];
        }
    }
    KEEP_LOOP
    for (int lane = 0; lane < 8; lane++)
        even[lane] += odd[lane];
    return ((even[0] + even[4]) + (even[2] + even[6])) + ((even[1] + even[5]) + (even[3] + even[7]));
}

/*
 * Each output is a weighted sum of the Gaussian kernel values and of the point itself. A panel holds its centers'
 * squared norms, and then -2 times each of their dimensions; all times RATE, which is gamma / log(2).
 */
static void expand(const coordinate *point, double *outputs)
{
    enum { LENGTH = PANELS * PANEL + DIMENSIONS };
    float values[LENGTH], norm = RATE * dot(point, point, DIMENSIONS);
    for (int p = 0; p < PANELS; p++) {
        const float *panel = panels + p * (DIMENSIONS + 1) * PANEL;
        float sums[PANEL];
        for (int c = 0; c < PANEL; c++)
            sums[c] = panel[c];
        for (int d = 0; d < DIMENSIONS; d++) {
            for (int c = 0; c < PANEL; c++)
                sums[c] += point[d] * panel[(d + 1) * PANEL + c];
        }
        for (int c = 0; c < PANEL; c++)
            values[p * PANEL + c] = sums[c] + norm;
    }
    for (int c = 0; c < PANELS * PANEL; c++)
        values[c] = halvings(values[c]);
    memcpy(values + PANELS * PANEL, point, DIMENSIONS * sizeof *point);
    for (int o = 0; o < OUTPUTS; o++)
        outputs[o] = intercepts[o] + scales[o] * dot(weights + o * LENGTH, values, LENGTH);
}
