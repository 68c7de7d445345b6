namespace Temporal.Jobs.Jil;

/// <summary>Well above any real estate, and low enough that no input exhausts the stack or the memory.</summary>
internal static class JilLimits
{
    public const int FileSize = 256 * 1024 * 1024;
    public const int ValueLength = 1_000_000;
    public const int WordsInStatement = 1_000_000;
    public const int ConditionDepth = 100;
    public const int NameLength = 64;
    public const int Errors = 200_000;
}
