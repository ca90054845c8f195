namespace Calibrant.Peaks;

/// <summary>A channel to integrate, and the compound that it is listed under.</summary>
internal sealed record TargetChannel(string Compound, Channel? Channel)
{
    /// <summary>Without it the target cannot be measured.</summary>
    public bool IsRequired { get; init; }

    /// <summary>Used where the file has it, and never extracted from spectra.</summary>
    public bool IsOptional { get; init; }

    /// <summary>Set on the main channel of a labelled standard that is integrated with its analyte.</summary>
    public PeakSettings? Standard { get; init; }
}

/// <summary>Channels that share one pair of boundaries. The first is where the peak is looked for.</summary>
internal sealed record PeakTarget(string Name, PeakSettings Settings, IReadOnlyList<TargetChannel> Channels)
{
    /// <summary>The position among the targets of the internal standard whose retention this one follows.</summary>
    public int? Guide { get; init; }

    public bool IsIsotopic { get; init; }

    public double Rt => Settings.Rt ?? 0;
}

/// <summary>What a batch's strong peaks say of a compound, in minutes.</summary>
internal sealed record RetentionVote(double Rt, double Before, double After, double Width, double? FromGuide)
{
    /// <summary>Standards and QCs outvote samples, in which a strong peak may be something else.</summary>
    public static RetentionVote? Count(IEnumerable<(bool IsKnown, Candidate? Peak, Candidate? Guide)> ballots)
    {
        var strong = ballots.Where(b => b.Peak is { IsStrong: true }).ToList();
        var known = strong.Exists(b => b.IsKnown);
        var peaks = strong.Where(b => b.IsKnown || !known).Select(b => (Peak: b.Peak!, b.Guide)).ToList();
        return peaks.Count == 0 ? null : new(
            peaks.Select(p => p.Peak.Rt).Median(),
            peaks.Select(p => Math.Min(p.Peak.Rt - p.Peak.Window.Start, 2 * p.Peak.Window.Width)).Median(),
            peaks.Select(p => Math.Min(p.Peak.Window.End - p.Peak.Rt, 3 * p.Peak.Window.Width)).Median(),
            peaks.Select(p => p.Peak.Window.Width).Median(),
            known ? peaks.Where(p => p.Guide is not null).Select(p => p.Peak.Rt - p.Guide!.Rt).Median().OrNull() : null)
        {
            IsFromStandards = known,
            Height = peaks.Max(p => p.Peak.Height),
            Tail = peaks.Count > 2 ? peaks.Select(p => p.Peak.Window.End - p.Peak.Rt).Median() : double.NaN,
        };
    }

    public bool IsFromStandards { get; private init; }

    /// <summary>Of the highest peak.</summary>
    public double Height { get; private init; }

    /// <summary>From apex to end, where enough peaks show it.</summary>
    public double Tail { get; private init; }
}
