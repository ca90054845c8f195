namespace Calibrant.Benchmarks;

/// <summary>The table of how well hard, simulated peaks are integrated, as Markdown.</summary>
internal static class Recovery
{
    private const int Traces = 500;

    public static void Print()
    {
        Console.WriteLine("| peak | detected | median error | within 10 % | within 20 % | reported when absent |\n| --- | --: | --: | --: | --: | --: |");
        foreach (var kind in Enum.GetValues<Hardship>())
        {
            var errors = Enumerable.Range(0, Traces).Select(seed => HardPeaks.Integrate(kind, seed)).Where(p => p.Found.IsDetected).Select(p => (p.Found.Area / p.Area) - 1).ToList();
            var phantoms = Enumerable.Range(0, Traces).Count(seed => HardPeaks.Integrate(kind, seed, isAbsent: true).Found.IsDetected);
            string Share(int count) => (count / (double)Traces).Percent();
            Console.WriteLine($"| {kind} | {Share(errors.Count)} | {errors.Median().Percent()} | {Share(errors.Count(e => Math.Abs(e) <= 0.1))} | {Share(errors.Count(e => Math.Abs(e) <= 0.2))} | {Share(phantoms)} |");
        }
    }
}
