namespace FastKernelCore;

/// <summary>A model as C: the text of a source file, and of its header.</summary>
internal sealed class CSource
{
    /// <summary>The values that a call may keep on the stack: 512 KB, half of a thread's on Windows.</summary>
    private const int MaxStackValues = 65_536;

    private readonly Model _model;
    private readonly IReadOnlyList<SchemaColumn> _inputs;

    /// <summary>Writes the text in memory. Allocates.</summary>
    /// <param name="model">A classifier or a regressor.</param>
    /// <param name="name">Starts the functions' names. What C allows in no name becomes an underscore.</param>
    /// <exception cref="NotSupportedException">The model is a projection, or too wide for the stack.</exception>
    public CSource(Model model, string name)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentException.ThrowIfNullOrEmpty(name);
        if (model is Projection)
            throw new NotSupportedException("A projection cannot be written as C. Export it to ONNX.");
        _model = model;
        _inputs = model.Schema?.Inputs
            ?? [.. Enumerable.Range(1, model.Features).Select(place => SchemaColumn.Numeric($"x{place}"))];
        Name = string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
        if (!char.IsAsciiLetter(Name[0]))
            Name = $"model_{Name}";
        Header = WriteHeader();
        Code = WriteCode();
    }

    /// <summary>What the functions' names start with.</summary>
    public string Name { get; }

    /// <summary>The header, for C and C++.</summary>
    public string Header { get; }

    /// <summary>The source file. It compiles without the header.</summary>
    public string Code { get; }

    private int Answers => _model is Classifier classifier ? classifier.Labels.Count : _model.AnswerLength;

    private string Prototypes => $$"""
        #ifdef __cplusplus
        extern "C" {
        #endif

        void {{Name}}_predict(const double *row, double *out);
        double {{Name}}_level(int column, const char *text);

        #ifdef __cplusplus
        }
        #endif
        """.ReplaceLineEndings("\n");

    public static bool IsSourcePath(string path) =>
        ".c".Equals(Path.GetExtension(path), StringComparison.OrdinalIgnoreCase);

    private string WriteHeader()
    {
        var text = new CText();
        text.Line("/*\n * Written by FastKernelCore. Both functions are safe on any thread, and allocate nothing.\n *");
        text.Line($" * {Name}_predict reads these values from row{(TakesGaps() ? ", with NAN for a gap" : "")}:");
        foreach ((int place, SchemaColumn column) in _inputs.Index())
        {
            string meaning = ExportedColumn.Describe(column, CText.Readable);
            text.Line($" *   {place}: {CText.Readable(column.Name)}, {meaning}");
        }
        (string what, IReadOnlyList<string> names) = _model switch
        {
            Classifier { HasProbabilities: true } classifier => ("class's probability", classifier.ClassNames),
            Classifier classifier => ("class's score", classifier.ClassNames),
            _ => ("target's prediction", _model.Schema?.Targets ?? []),
        };
        text.Line($" * It writes each {what} to out; or NAN, if it cannot score the row, as with an infinity.");
        foreach ((int place, string name) in names.Index())
            text.Line($" *   {place}: {CText.Readable(name)}");
        text.Line($" *\n * {Name}_level gives the value in row for UTF-8 text in a column, which is counted from 0:");
        text.Line(" * a level, -1 for a new one, NAN for NULL or a gap, and HUGE_VAL if the column takes no text.");
        text.Line($" */\n#ifndef {Name}_HEADER\n#define {Name}_HEADER\n");
        text.Define($"{Name}_INPUTS", _inputs.Count);
        text.Define($"{Name}_OUTPUTS", Answers);
        text.Line($"\n{Prototypes}\n\n#endif");
        return text.ToString();
    }

    private string WriteCode()
    {
        var text = new CText();
        var map = new CMap(text, _model);
        int outputs = _model.AnswerLength;
        int features = map.Widens ? _model.Features : 0;
        RequireStack(features + _model.Pipeline.Map.Dimensions + outputs);

        text.Line("/* Written by FastKernelCore; see the header. Compile with -O3, and without -ffast-math. */");
        text.Part("start");
        text.Line($"{Prototypes}\n\n#define PREDICT {Name}_predict\n#define LEVEL {Name}_level");
        text.Define("INPUTS", _inputs.Count);
        text.Define("TAKES_GAPS", TakesGaps());
        text.Define("FEATURES", features);
        text.Define("DIMENSIONS", _model.Pipeline.Map.Dimensions);
        text.Define("OUTPUTS", outputs);
        text.Define("ANSWERS", Answers);
        CInputs.WriteMarks(text, _inputs);
        if (map.Widens)
            CInputs.WriteWidening(text, _model);
        map.Write();
        new CExpansion(text, _model.Pipeline, outputs).Write();
        map.WriteAdded(outputs);
        if (_model is Classifier classifier)
            CAnswers.Write(text, classifier);
        else
            CAnswers.Write(text, (Regressor)_model);
        text.Part("predict");
        CInputs.WriteSpellings(text, _inputs);
        return text.ToString();
    }

    private bool TakesGaps() => _model.Schema is not null || _model.Pipeline.KnowsGaps;

    private void RequireStack(long values)
    {
        if (_inputs.Any(column => ExportedColumn.NumericMarks(column).Any()))
            values += _inputs.Count;
        if (_model.Safeguards.Calibration is PairwiseCalibration)
            values += (long)Answers * Answers;
        if (values > MaxStackValues)
        {
            throw new NotSupportedException(
                $"In C, this model's features and outputs would take {values} values on the stack, and the limit is "
                + $"{MaxStackValues}. Export it to ONNX.");
        }
    }
}
