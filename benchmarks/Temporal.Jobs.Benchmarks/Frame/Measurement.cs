using System.Diagnostics;
using System.Globalization;
using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Benchmarks.Frame;

/// <summary>What a whole process cost. Measurements are ordered by wall time.</summary>
internal sealed record Measurement(TimeSpan Wall, TimeSpan Cpu, long PeakBytes, string Output) : IComparable<Measurement>
{
    /// <summary>A child's peak memory starts from its parent's, so a small parent process has to measure it.</summary>
    private const string Time = "/usr/bin/time";

    /// <summary>Throws unless the program exits 0.</summary>
    public static async Task<Measurement> TakeAsync(ProcessStartInfo start, string input = "")
    {
        if (!File.Exists(Time)) throw new CommandException($"GNU time is needed as {Time}; the package is called time");
        string[] prefix = ["--format=\n%U %S %M", start.FileName];
        foreach (var (index, word) in prefix.Index()) start.ArgumentList.Insert(index, word);
        start.FileName = Time;
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;

        var watch = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await using (var stdin = process.StandardInput) await stdin.WriteAsync(input);
        await process.WaitForExitAsync();
        var wall = watch.Elapsed;

        var lines = (await errors).TrimEnd().Split('\n');
        if (process.ExitCode != 0)
            throw new CommandException(string.Join(' ', [.. start.ArgumentList.Skip(1), "failed:", .. lines[..^1].Take(5)]));
        var used = Array.ConvertAll(lines[^1].Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));
        return new(wall, TimeSpan.FromSeconds(used[0] + used[1]), (long)used[2] * 1024, await output);
    }

    public int CompareTo(Measurement? other) => Wall.CompareTo(other?.Wall);
}
