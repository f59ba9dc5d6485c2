static void answer(const double *outputs, double *out)
{
    for (int t = 0; t < ANSWERS; t++)
        out[t] = clamp(LOG_LINK ? exp(outputs[t]) : outputs[t], limits[t], limits[ANSWERS + t]);
}
