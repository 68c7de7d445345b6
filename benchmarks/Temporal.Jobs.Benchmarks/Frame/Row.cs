namespace Temporal.Jobs.Benchmarks.Frame;

internal readonly record struct Figure(double Value, string Unit)
{
    public static Figure Seconds(TimeSpan time) => new(time.TotalSeconds, "s");

    public static Figure Milliseconds(TimeSpan time) => new(time.TotalMilliseconds, "ms");

    public static Figure Mebibytes(long bytes) => new(bytes / (double)(1 << 20), "MiB");

    public override string ToString() => $"{Value.ToString(Value < 10 ? "0.##" : Value < 100 ? "0.#" : "N0", null)} {Unit}";
}

/// <summary>A line of the results. One without a target is there to explain the others.</summary>
internal sealed record Row(string Work, string Ours)
{
    public const string Heading = "| work | ours | reference | ratio | target | result |\n|---|--:|--:|--:|---|---|";

    public string Reference { get; init; } = "";

    public double? Ratio { get; init; }

    public string Target { get; init; } = "";

    public bool? IsMet { get; init; }

    private string Result => IsMet switch { true => "met", false => "**missed**", null => "" };

    /// <summary>Both figures are in one unit.</summary>
    public static Row Compare(string work, Figure ours, Figure reference, string referenceName) =>
        new(work, $"{ours}") { Reference = $"{reference} ({referenceName})", Ratio = ours.Value / reference.Value };

    public static Row Within(string work, Figure ours, double limit) =>
        new(work, $"{ours}") { Target = $"at most {ours with { Value = limit }}", IsMet = ours.Value <= limit };

    public Row AtMost(double ratio) => this with { Target = $"at most {ratio} ×", IsMet = Ratio <= ratio };

    public Row AtLeast(double ratio) => this with { Target = $"at least {ratio} ×", IsMet = Ratio >= ratio };

    public override string ToString() => $"| {Work} | {Ours} | {Reference} | {Ratio:0.00} | {Target} | {Result} |";
}
