namespace Calibrant.Peaks;

/// <summary>Where one target is in one injection. Without a peak, the window is where it would have been.</summary>
internal sealed record Location(PeakSearch Search, Candidate? Peak, Candidate? Guide, double Expected, PeakWindow Window, Flag Flags);

/// <summary>Locates every target in one injection, letting internal standards, neighbours and the batch's votes set the times.</summary>
internal sealed class PeakLocator
{
    private const int Neighbours = 3;

    // How many times its usual width a peak may have.
    private const double Broadest = 4;

    private readonly IReadOnlyList<PeakTarget> targets;
    private readonly IReadOnlyList<RetentionVote?> votes;
    private readonly IReadOnlyList<Trace> traces;
    private readonly PeakSearch?[] searches;
    private readonly double[] expected;
    private readonly List<int>[] neighbours;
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
        neighbours = new List<int>[targets.Count];
        var anchors = byTime.ConvertAll(i => (expected[i], targets[i].Settings.RtWindow, searches[i]!));
        for (var k = 0; k < byTime.Count; k++)
        {
            var count = Math.Min((2 * Neighbours) + 1, byTime.Count);
            var first = Math.Clamp(k - Neighbours, 0, byTime.Count - count);
            neighbours[byTime[k]] = byTime.GetRange(first, count);
            expected[byTime[k]] += PeakChoice.Shift(anchors.GetRange(first, count));
        }
    }

    /// <summary>Null when the file lacks the target's first channel.</summary>
    public Location? this[int index] => searches[index] is { } search ? locations[index] ??= Locate(index, search) : null;

    private PeakSearch? Search(Channel? channel, PeakSettings settings, RetentionVote? vote) =>
        ChannelMatch.Find(traces, channel, settings.Rt ?? 0, settings.RtWindow).Trace is { } trace
            ? PeakSearch.For(trace, settings, vote is { IsFromStandards: true } ? vote.Width : null)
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

        // Only overload makes a peak far broader than its standards', and then it is the higher. Anything else so broad is a hump.
        var (isWidthKnown, widest) = (vote is { IsFromStandards: true }, Broadest * Math.Max(UsualWidth(index), guide?.Window.Width ?? 0));
        bool IsHump(Candidate c) => isWidthKnown && c.Window.Width > widest && c.Height < vote!.Height;
        (search, var peak) = SecondLook.Find(search, target.Settings, time, isWidthKnown, among =>
            PeakChoice.Pick(among.Candidates.Where(c => !IsHump(c) && (tight || !IsAnothers(index, among, c, time))), time, target.Rt, target.Settings.RtWindow, tight));
        var isBroad = peak?.Window.Width > widest || search.Candidates.Any(c => c.IsStrong && IsHump(c) && time > c.HalfStart && time < c.HalfEnd && peak is not { IsRider: false, IsEvident: true });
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

        return new(search, peak, guide, time, window.As(target.Settings.Baseline), isBroad ? Flag.Broad : Flag.None);
    }

    // That of the standards; else that of the compounds that elute nearby, if enough of them are strong.
    private double UsualWidth(int index)
    {
        if (votes[index] is { IsFromStandards: true } vote)
        {
            return vote.Width;
        }

        var widths = neighbours[index].Where(i => i != index)
            .Select(i => PeakChoice.Pick(searches[i]!.Candidates, expected[i], targets[i].Rt, targets[i].Settings.RtWindow, false)).Where(c => c is { IsStrong: true }).Select(c => c!.Window.Width).ToList();
        return widths.Count < Neighbours ? double.PositiveInfinity : widths.Median();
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
