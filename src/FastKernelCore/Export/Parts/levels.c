static int compare(const char *text, size_t length, const char *key, int any_case)
{
    for (size_t i = 0; i < length; i++) {
        int letter = (unsigned char)text[i];
        if (any_case && letter >= 'a' && letter <= 'z')
            letter += 'A' - 'a';
        if (letter != (unsigned char)key[i])
            return letter - (unsigned char)key[i];
    }
    return key[length] == 0 ? 0 : -1;
}

/* A binary search among some of the spellings. */
static const spelling *find(const char *text, size_t length, int first, int end, int any_case)
{
    while (first < end) {
        int middle = first + (end - first) / 2;
        int order = compare(text, length, spellings[middle].text, any_case);
        if (order == 0)
            return &spellings[middle];
        if (order < 0)
            end = middle;
        else
            first = middle + 1;
    }
    return NULL;
}

static int is_space(char letter)
{
    return letter == ' ' || (letter >= '\t' && letter <= '\r');
}

double LEVEL(int column, const char *text)
{
    const int *bounds;
    const spelling *found;
    size_t length;
    if (column < 0 || column >= INPUTS)
        return HUGE_VAL;
    if (text == NULL)
        return NAN;
    while (is_space(*text))
        text++;
    length = strlen(text);
    while (length > 0 && is_space(text[length - 1]))
        length--;

    /* A column's spellings are those in which letter case matters, and then the others in capitals. */
    bounds = spelling_bounds + 2 * vocabularies[column];
    found = find(text, length, bounds[0], bounds[1], 0);
    if (found == NULL)
        found = find(text, length, bounds[1], bounds[2], 1);
    return found == NULL ? unknown_values[vocabularies[column]] : found->value;
}
