static void answer(const double *outputs, double *out)
{
    score(outputs, out);
}
