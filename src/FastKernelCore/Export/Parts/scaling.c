typedef double coordinate;

static void map_row(const double *row, coordinate *point)
{
    for (int d = 0; d < DIMENSIONS; d++)
        point[d] = (row[d] - scaling_means[d]) * scaling_factors[d];
}
