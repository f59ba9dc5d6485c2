namespace FastKernelCore;

/// <summary>All that a process needs to sum a student's gradient over its own rows.</summary>
/// <param name="Student">Where the gradient is taken.</param>
/// <param name="Encoding">The classes.</param>
/// <param name="Loss">A regression's.</param>
/// <param name="WeightUnit">The mean weight of a row.</param>
internal sealed record HeadProblem(Student Student, TargetEncoding Encoding, Loss Loss, double WeightUnit)
{
    public Objective Objective => Student.Scale is { } scale
        ? Goal.ObjectiveOf(Loss, scale.Units.Length)
        : Goal.ObjectiveOf(Encoding.Code!.Value.Classes);

    public static HeadProblem Read(BinaryReader reader)
    {
        using var stored = new MemoryStream(reader.ReadArray<byte>());
        (_, FeatureMap map, Rows centers) = TensorFile.Read(stored, basis => basis.GetBasis());
        int features = centers.Count + centers.Columns + 1;
        double[] weights = reader.ReadArray<double>();
        var scale = new TargetScale(reader.ReadArray<double>(), reader.ReadArray<double>(), reader.ReadBoolean());
        var student = new Student(
            (ColumnMap)map, new Matrix(centers.Values.ToArray(), centers.Count, centers.Columns),
            new Matrix(weights, weights.Length / features, features), scale.Units.Length > 0 ? scale : null);
        return new(student, TargetEncoding.Read(reader), (Loss)reader.ReadInt32(), reader.ReadDouble());
    }

    public void Write(BinaryWriter writer)
    {
        var basis = new TensorFile();
        basis.PutBasis(Kernel.Gaussian(1), Student.Map, Student.Centers.AsRows());
        writer.WriteArray<byte>(Wire.Pack(bytes => basis.Write(bytes.BaseStream)));
        writer.WriteArray<double>(Student.Weights.Values);
        writer.WriteArray<double>(Student.Scale?.Offsets);
        writer.WriteArray<double>(Student.Scale?.Units);
        writer.Write(Student.Scale is { IsLog: true });
        Encoding.Write(writer);
        writer.Write((int)Loss);
        writer.Write(WeightUnit);
    }

    /// <summary>
    /// A batch's answers on the student's scale. A class that the model lacks has no weight in any row.
    /// </summary>
    public Targets TargetsOf(RowBatch batch)
    {
        int count = batch.Rows.Count;
        float[] weights = [.. Enumerable.Range(0, count)
            .Select(row => (float)((batch.Weights.IsEmpty ? 1 : batch.Weights.Span[row]) / WeightUnit))];
        if (Student.Scale is { } scale)
        {
            return new(scale.ToTargets(new Matrix(batch.Targets.ToArray(), count, scale.Units.Length)),
                scale.Units.Length, weights);
        }
        int[] classes = Array.ConvertAll(batch.Labels.ToArray(), label => Math.Max(Encoding.PlaceOf(label), 0));
        return Goal.OfClasses(classes, Encoding.Code!.Value.Classes, weights).Targets;
    }
}
