namespace Calibrant.Uncertainty;

/// <summary>The shape of what is known about an input. It matters to Monte Carlo propagation only.</summary>
public enum Distribution
{
    /// <summary>Gaussian; Student's t when the degrees of freedom are finite.</summary>
    Normal,

    /// <summary>Equally likely within ± √3 standard uncertainties.</summary>
    Rectangular,

    /// <summary>Triangular within ± √6 standard uncertainties.</summary>
    Triangular,
}
