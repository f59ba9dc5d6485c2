namespace FastKernelCore;

/// <summary>
/// Coupled simulated annealing with variance control (Xavier de Souza and others), on the box from −1 to 1.
/// </summary>
internal static class CoupledAnnealing
{
    private const int Chains = 5;
    private const double TargetVariance = 0.99 * (Chains - 1) / (Chains * Chains);
    private const double TemperatureStep = 0.05;

    /// <summary>Returns the best point tried.</summary>
    public static double[] Minimize(Func<double[], double> function, int dimensions, int evaluations, int seed)
    {
        var random = new SeededRandom(seed);
        double[] RandomPoint() => [.. Enumerable.Range(0, dimensions).Select(_ => 2 * random.NextDouble() - 1)];
        double NextCauchy() => double.TanPi(random.NextDouble() - 0.5);

        double[][] states = [.. Enumerable.Range(0, Chains).Select(_ => RandomPoint())];
        double[] energies = [.. states.Select(function)];
        double minEnergy = energies.Min();
        double acceptanceTemperature = Math.Max((energies.Max() - minEnergy) / 10, 1e-12);
        double[] best = states[Array.IndexOf(energies, minEnergy)];
        for (int round = 1; (round + 1) * Chains <= evaluations; round++)
        {
            // The worst chain is the likeliest to accept a worse point, so the good ones refine while it explores.
            double worst = energies.Max();
            double[] acceptance = [.. energies.Select(energy => Math.Exp((energy - worst) / acceptanceTemperature))];
            Vectors.Scale<double>(acceptance, 1 / acceptance.Sum());
            for (int chain = 0; chain < Chains; chain++)
            {
                double[] probe = [.. states[chain].Select(x => Reflect(x + NextCauchy() / round))];
                double energy = function(probe);
                if (energy < minEnergy)
                {
                    minEnergy = energy;
                    best = probe;
                }
                if (energy <= energies[chain] || random.NextDouble() < acceptance[chain])
                {
                    states[chain] = probe;
                    energies[chain] = energy;
                }
            }
            double variance = Vectors.Dot<double>(acceptance, acceptance) / Chains - 1.0 / (Chains * Chains);
            acceptanceTemperature *= variance < TargetVariance ? 1 - TemperatureStep : 1 + TemperatureStep;
        }
        return best;
    }

    /// <summary>Folds a coordinate back into the box.</summary>
    private static double Reflect(double x) => double.IsFinite(x) ? Math.Abs(Math.IEEERemainder(x + 1, 4)) - 1 : 0;
}
