namespace FastKernelCore;

/// <summary>A text column. A gap is one more level, and a new level scores as a rare one.</summary>
internal sealed class CategoryEncoder : ColumnEncoder
{
    private readonly int _input, _levels;
    private readonly bool _hasGaps;
    private readonly LevelTerms _terms;

    public CategoryEncoder(int source, int input, CategoryColumn column, int levels, EncodingContext context)
    {
        _input = input;
        _levels = levels;
        _hasGaps = column.Codes.Contains(CategoryColumn.Gap);
        int[] codes = Array.ConvertAll(column.Codes, code => code == CategoryColumn.Gap ? levels : code);
        _terms = new LevelTerms(source, codes, levels + 1, context);
    }

    public override IEnumerable<Term> Terms => _terms.Terms;

    public override IEnumerable<ColumnVectors> Fold(LearnedVectors learned)
    {
        if (!Terms.Any(learned.Uses))
            return [];
        var vectors = new Matrix(_levels + 2, learned.Dimensions);
        for (int level = 0; level < _levels; level++)
            _terms.AddTo(vectors.Row(level), learned, level);
        _terms.AddTo(vectors.Row(_levels), learned, _levels + 1);
        if (_hasGaps)
            _terms.AddTo(vectors.Row(_levels + 1), learned, _levels);
        return [new LevelVectors(_input, vectors)];
    }
}
