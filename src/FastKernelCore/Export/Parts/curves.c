/* Each curve has a row for each knot, and then one for a gap. A period turns a time into its place in a cycle. */
typedef struct {
    int input, first_row, knots;
    double period, step;
} curve;

/* The row at or before a value, and the share of the way to the next row. */
static inline int locate(const curve *own, const double *all_knots, double value, double *fraction)
{
    const double *knots = all_knots + own->first_row;
    size_t count = (size_t)own->knots - 1, place = 0;
    double share;
    *fraction = 0;
    if (isnan(value))
        return own->first_row + own->knots;
    if (own->period > 0)
        value = floor((value - own->period * floor(value / own->period)) / own->step);
    for (; count > 1; count -= count / 2) {
        size_t further = place + count / 2;
        place = knots[further] <= value ? further : place;
    }
    value = value > knots[0] ? value : knots[0];
    share = (value - knots[place]) / (knots[place + 1] - knots[place]);
    *fraction = share < 1 ? share : 1;
    return own->first_row + (int)place;
}
