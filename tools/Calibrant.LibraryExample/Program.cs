var batch = Calibrant.Formats.Batch.Quantify(args[0]);
foreach (var result in batch.Results)
{
    Console.WriteLine($"{result.Sample}, {result.Analyte}: {result}");
}

foreach (var decision in batch.Decisions)
{
    Console.WriteLine($"{decision.Sample}, {decision.Limit}: {decision.Verdict}");
}
