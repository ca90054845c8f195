namespace Calibrant.Peaks;

/// <summary>Where one target is in one injection. Without a peak, the window is where it would have been.</summary>
internal sealed record Location(PeakSearch Search, Candidate? Peak, Candidate? Guide, double Expected, PeakWindow Window);

/// <summary>Locates every target in one injection, letting internal standards, neighbours and the batch's votes set the times.</summary>
internal sealed class PeakLocator
{
    private const int Neighbours = 3;

    private readonly IReadOnlyList<PeakTarget> targets;
    private readonly IReadOnlyList<RetentionVote?> votes;
    private readonly IReadOnlyList<Trace> traces;
    private readonly PeakSearch?[] searches;
    private readonly double[] expected;
    private readonly Location?[] locations;
    private readonly ILookup<Trace, int> sharing;

    public PeakLocator(IReadOnlyList<PeakTarget> targets, IReadOnlyList<RetentionVote?> votes, IReadOnlyList<Trace> traces)
    {
        (this.targets, this.votes, this.traces) = (targets, votes, traces);
        searches = [.. targets.Select((t, i) => t.Channels.Count == 0 ? null : Search(t.Channels[0].Channel, t.Settings, votes[i]))];
        locations = new Location?[targets.Count];
        expected = [.. targets.Select((t, i) => votes[i] is { IsFromStandards: true } vote ? vote.Rt : t.Rt)];
        var byTime = Enumerable.Range(0, targets.Count).Where(i => searches[i] is not null).OrderBy(i => expected[i]).ToList();
        sharing = byTime.ToLookup(i => searches[i]!.Trace, (IEqualityComparer<Trace>)ReferenceEqualityComparer.Instance);
        var anchors = byTime.ConvertAll(i => (expected[i], targets[i].Settings.RtWindow, searches[i]!));
        for (var k = 0; k < byTime.Count; k++)
        {
            var first = Math.Clamp(k - Neighbours, 0, Math.Max(0, byTime.Count - (2 * Neighbours) - 1));
            expected[byTime[k]] += PeakChoice.Shift(anchors.GetRange(first, Math.Min((2 * Neighbours) + 1, byTime.Count)));
        }
    }

    /// <summary>Null when the file lacks the target's first channel.</summary>
    public Location? this[int index] => searches[index] is { } search ? locations[index] ??= Locate(index, search) : null;

    private static PeakSearch Search(Trace trace, PeakSettings settings, double? width, double mostNoise = double.PositiveInfinity) =>
        PeakSearch.Near(trace, settings.Rt ?? 0, settings.RtWindow * 1.5, width, mostNoise);

    private PeakSearch? Search(Channel? channel, PeakSettings settings, RetentionVote? vote) =>
        ChannelMatch.Find(traces, channel, settings.Rt ?? 0, settings.RtWindow).Trace is { } trace
            ? Search(trace, settings, vote is { IsFromStandards: true } ? vote.Width : null)
            : null;

    private Location Locate(int index, PeakSearch search)
    {
        var (target, vote, time, tight) = (targets[index], votes[index], expected[index], false);
        var labelled = target.IsIsotopic ? LabelledPeaks(index) : [];
        var (guide, guideSettings) = labelled.Count > 0 ? labelled.MaxBy(l => l.Peak.Height)
            : target.Guide is { } g && this[g]?.Peak is { IsStrong: true } strong ? (strong, targets[g].Settings)
            : default;
        if (guide is not null && (vote?.FromGuide ?? target.Rt - guideSettings.Rt) is { } offset)
        {
            tight = Math.Abs(offset) < guide.Window.Width && (vote?.FromGuide is not null || guideSettings.SharesRt || offset == 0);
            time = guide.Rt + offset;
        }

        (search, var peak) = Find(index, search, time, tight);
        var width = vote?.Width ?? guide?.Window.Width ?? search.Width;
        var usual = tight ? PeakWindow.Between(guide!.Window.Start + time - guide.Rt, guide.Window.End + time - guide.Rt, width)
            : PeakWindow.Between(time - (vote?.Before ?? (1.5 * width)), time + (vote?.After ?? (1.5 * width)), width);
        var window = peak is null ? usual : target.Settings.Baseline == BaselineKind.Skim ? peak.Tangent : peak.Window;
        if (peak is { IsStrong: false, Window.Baseline: BaselineKind.Auto } && (vote is not null || tight))
        {
            var shift = tight ? 0 : peak.Rt - time;
            window = Inside(window.With(usual.Start + shift, usual.End + shift) with { Width = width }, search, peak.Rt);
        }

        // A peak as narrow as the standards' that runs on far beyond theirs has met something else, with no valley between.
        if (vote is { IsFromStandards: true } && peak is { IsStrong: true, Window.Baseline: BaselineKind.Auto } && peak.Window.Width < 1.25 * vote.Width && window.End - peak.Rt > 1.8 * vote.Tail
            && search.Trace.At(peak.Rt + vote.Tail) - search.Trace.At(window.End) > 0.01 * peak.Height + (3 * Noise.Near(search.Trace.Signal, search.Trace.IndexAt(window.End), 10)))
        {
            (window, peak) = (window with { End = peak.Rt + vote.Tail }, peak with { Flags = peak.Flags | Flag.Shoulder });
        }

        if (labelled.Count > 0)
        {
            // One window for the analyte and its standards, so that each loses the same part of its tail.
            var together = labelled.Select(l => l.Peak.Window).Append(window).ToList();
            window = Inside(window.With(together.Min(w => w.Start), together.Max(w => w.End)) with { Baseline = BaselineKind.Auto }, search, peak?.Rt ?? time);
        }

        return new(search, peak, guide, time, window.As(target.Settings.Baseline));
    }

    // The target's peak and the search that showed it, looking again where the first search may have hidden it.
    private (PeakSearch Search, Candidate? Peak) Find(int index, PeakSearch search, double time, bool tight)
    {
        var (target, trace, width) = (targets[index], search.Trace, search.Width);
        Candidate? Pick(PeakSearch among) => PeakChoice.Pick(among.Candidates.Where(c => tight || !IsAnothers(index, among, c, time)), time, target.Rt, target.Settings.RtWindow, tight);
        var peak = Pick(search);

        // Crowded neighbours may have been taken for noise.
        if (peak is not { SignalToNoise: >= TargetIntegration.LeastSignalToNoise } && Noise.Ceiling(trace, trace.IndexAt(time), width / trace.StepAt(time)) is var ceiling && double.IsFinite(ceiling))
        {
            var keener = Search(trace, target.Settings, width, ceiling);
            if (Pick(keener) is { IsRider: false, SignalToNoise: >= TargetIntegration.LeastSignalToNoise } overlooked)
            {
                (search, peak) = (keener, overlooked);
            }
        }

        // With no standard to give the width, it may have been learned from a broad neighbour or hump that hides the peak.
        var canNarrow = votes[index] is not { IsFromStandards: true } && width > 10 * trace.StepAt(time);
        for (var divisor = 2; canNarrow && divisor <= 4 && peak is not { IsRider: false, SignalToNoise: >= TargetIntegration.LeastSignalToNoise }; divisor *= 2)
        {
            var finer = Search(trace, target.Settings, width / divisor);
            if (Pick(finer) is { } found && found.SignalToNoise >= (found.IsRider ? 10 : TargetIntegration.LeastSignalToNoise) && !(found.IsRider && peak is not null))
            {
                (search, peak) = (finer, found);
            }
        }

        return (search, peak);
    }

    private List<(Candidate Peak, PeakSettings Settings)> LabelledPeaks(int index) =>
    [
        .. from channel in targets[index].Channels
           where channel.Standard is not null
           let settings = channel.Standard!
           let time = expected[index] + (settings.Rt ?? 0) - targets[index].Rt
           let peak = PeakChoice.Pick(Search(channel.Channel, settings, votes[index])?.Candidates ?? [], time, settings.Rt ?? 0, settings.RtWindow, false)
           where peak is { IsStrong: true }
           select (peak, settings),
    ];

    // A peak that is nearer to another compound's time in the same trace belongs to that compound.
    private bool IsAnothers(int index, PeakSearch search, Candidate peak, double time)
    {
        foreach (var other in sharing[search.Trace])
        {
            if (targets[other].Rt != targets[index].Rt)
            {
                var off = Math.Abs(peak.Rt - (expected[other] + time - expected[index]));
                if (off < Math.Abs(peak.Rt - time) && off <= targets[other].Settings.RtWindow)
                {
                    return true;
                }
            }
        }

        return false;
    }

    // Keeps a window from reaching into the strong peaks on either side of a time.
    private static PeakWindow Inside(PeakWindow window, PeakSearch search, double time)
    {
        var (start, end, core) = (window.Start, window.End, window.Width / 2);
        var anchors = window;
        foreach (var other in search.Candidates.Where(c => c.IsStrong && Math.Abs(c.Rt - time) > core && c.Window.End > window.Start && c.Window.Start < window.End))
        {
            start = other.Rt < time ? Math.Max(start, Math.Min(other.Window.End, time - core)) : start;
            end = other.Rt > time ? Math.Min(end, Math.Max(other.Window.Start, time + core)) : end;
            anchors = anchors.With(other.Window.AnchorStart, other.Window.AnchorEnd);
        }

        return end > start ? anchors.With(start, end) : window;
    }
}
