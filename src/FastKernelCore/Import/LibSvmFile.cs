namespace FastKernelCore;

/// <summary>What a model file of LIBSVM holds, checked but in its own terms and order.</summary>
internal sealed class LibSvmFile
{
    private const int MaxClasses = 10_000;

    private static readonly string[] Keys =
    [
        "svm_type", "kernel_type", "degree", "gamma", "coef0", "nr_class", "total_sv", "rho", "label", "probA",
        "probB", "prob_density_marks", "nr_sv",
    ];

    private readonly LibSvmText _text;
    private readonly Dictionary<string, (string[] Words, int Line)> _header = [];

    /// <exception cref="InvalidDataException">The file is damaged, or is no model.</exception>
    /// <exception cref="NotSupportedException">The kernel has no counterpart here.</exception>
    public LibSvmFile(LibSvmText text)
    {
        _text = text;
        ReadHeader();
        Type = Words("svm_type", 1)[0];
        if (Type is not ("c_svc" or "nu_svc" or "one_class" or "epsilon_svr" or "nu_svr"))
            throw Error("svm_type", $"there is no svm_type {LibSvmText.Quote(Type)}.");
        Kernel = ReadKernel();
        bool hasClasses = Type is "c_svc" or "nu_svc";
        int classes = Wholes("nr_class", 1, 1, hasClasses ? MaxClasses : 2)[0];
        int total = Wholes("total_sv", 1, 0, int.MaxValue)[0];
        if (classes == 1)
            throw Error("nr_class", "the model was trained on one class, and always predicts it.");
        int pairs = classes * (classes - 1) / 2;
        Rho = Numbers("rho", pairs);
        Labels = hasClasses ? Wholes("label", classes, int.MinValue, int.MaxValue) : [];
        if (Labels.Distinct().Count() < Labels.Length)
            throw Error("label", "a label stands twice.");
        Counts = hasClasses ? Wholes("nr_sv", classes, 0, total) : [total];
        if (Counts.Sum(count => (long)count) != total)
            throw Error("nr_sv", $"nr_sv does not add up to total_sv, which is {total}.");
        bool calibrated = _header.ContainsKey("probA") || _header.ContainsKey("probB");
        ProbA = calibrated ? Numbers("probA", pairs) : null;
        ProbB = calibrated && hasClasses ? Numbers("probB", pairs) : null;
        if (IsRegression && ProbA is [< 0])
            throw Error("probA", "the scale of the errors is negative.");
        if (_header.ContainsKey("prob_density_marks"))
            Marks = Numbers("prob_density_marks", StepCalibration.Steps);
        Vectors = ReadVectors(total, classes - 1);
    }

    public string Type { get; }

    public bool IsRegression => Type is "epsilon_svr" or "nu_svr";

    public Kernel Kernel { get; }

    /// <summary>The negated intercept of each pair.</summary>
    public double[] Rho { get; }

    /// <summary>Empty for regression and for one class.</summary>
    public int[] Labels { get; }

    /// <summary>How many of <see cref="Vectors"/> each class has.</summary>
    public int[] Counts { get; }

    public double[]? ProbA { get; }

    public double[]? ProbB { get; }

    public double[]? Marks { get; }

    public List<SupportVector> Vectors { get; }

    private void ReadHeader()
    {
        string[]? words = _text.Next();
        if (words is ["solver_type", ..])
            throw _text.Error("this is a model of LIBLINEAR, not of LIBSVM.");
        if (words is null || !Keys.Contains(words[0]))
            throw _text.Error("this is not a LIBSVM model, which starts with svm_type.");
        for (; words is not ["SV"]; words = _text.Next())
        {
            if (words is null)
                throw _text.Error("the file is cut short: it ends before the line SV.");
            if (!Keys.Contains(words[0]))
                throw _text.Error($"{LibSvmText.Quote(words[0])} does not belong in the header of a LIBSVM model.");
            if (!_header.TryAdd(words[0], (words[1..], _text.Line)))
                throw _text.Error($"{words[0]} stands twice.");
        }
    }

    private Kernel ReadKernel()
    {
        string kind = Words("kernel_type", 1)[0];
        try
        {
            return kind switch
            {
                "linear" => Kernel.Linear,
                "rbf" => Kernel.GaussianFromGamma(Numbers("gamma", 1)[0]),
                "polynomial" => ReadPolynomial(),
                "sigmoid" or "precomputed" => throw Unsupported($"{kind} kernel"),
                _ => throw Error("kernel_type", $"there is no kernel_type {LibSvmText.Quote(kind)}."),
            };
        }
        catch (ArgumentOutOfRangeException)
        {
            throw Error("gamma", "gamma must lie between 1e-300 and 1e299.");
        }
    }

    private Kernel ReadPolynomial()
    {
        double offset = Numbers("coef0", 1)[0];
        if (offset < 0)
            throw Unsupported("polynomial kernel with a negative coef0");
        return Kernel.Polynomial(Wholes("degree", 1, 1, 64)[0], Numbers("gamma", 1)[0], offset);
    }

    private NotSupportedException Unsupported(string kernel)
    {
        const string WayOut = "Train with rbf, linear, or polynomial with coef0 of 0 or more.";
        return new NotSupportedException(Error("kernel_type", $"a {kernel} cannot be imported. {WayOut}").Message);
    }

    private List<SupportVector> ReadVectors(int total, int coefficients)
    {
        List<SupportVector> vectors = [];
        while (_text.Next() is string[] words)
        {
            if (vectors.Count == total)
                throw _text.Error($"there are more support vectors than total_sv, which is {total}.");
            if (!_text.LineIsWhole)
                throw _text.Error("the file is cut short: its last line has no line end.");
            vectors.Add(ReadVector(words, coefficients));
        }
        if (vectors.Count < total)
            throw _text.Error($"the file is cut short: it has {vectors.Count} of its {total} support vectors.");
        return vectors;
    }

    private SupportVector ReadVector(string[] words, int coefficients)
    {
        if (words.Length < coefficients)
            throw _text.Error($"a support vector needs {coefficients} coefficients.");
        double[] weights = [.. words.Take(coefficients).Select(word => _text.Number(word))];
        int[] indices = new int[words.Length - coefficients];
        double[] values = new double[indices.Length];
        for (int i = 0; i < indices.Length; i++)
        {
            string pair = words[coefficients + i];
            int colon = pair.IndexOf(':', StringComparison.Ordinal);
            if (colon < 0)
                throw _text.Error($"{LibSvmText.Quote(pair)} is not an index:value pair.");
            indices[i] = _text.Whole(pair.AsSpan(0, colon), 0, LibSvmText.MaxIndex);
            values[i] = _text.Number(pair.AsSpan(colon + 1));
            if (i > 0 && indices[i] <= indices[i - 1])
            {
                throw _text.Error(
                    $"{LibSvmText.Quote(pair)} follows index {indices[i - 1]}, but the indices must ascend.");
            }
        }
        return new SupportVector(weights, indices, values);
    }

    private InvalidDataException Error(string key, string cause) => _text.Error(cause, _header[key].Line);

    private string[] Words(string key, int count)
    {
        if (!_header.TryGetValue(key, out (string[] Words, int) entry))
            throw _text.Error($"the header lacks {key}.");
        if (entry.Words.Length != count)
            throw Error(key, $"{key} has {entry.Words.Length} values, and needs {count}.");
        return entry.Words;
    }

    private double[] Numbers(string key, int count) =>
        [.. Words(key, count).Select(word => _text.Number(word, _header[key].Line))];

    private int[] Wholes(string key, int count, int min, int max) =>
        [.. Words(key, count).Select(word => _text.Whole(word, min, max, _header[key].Line))];
}
