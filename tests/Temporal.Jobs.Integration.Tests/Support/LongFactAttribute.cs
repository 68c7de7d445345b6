namespace Temporal.Jobs.Integration.Tests.Support;

/// <summary>A test that takes a minute or so, and so is left out of a plain run. <c>.ci/run</c> runs it.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class LongFactAttribute : FactAttribute
{
    private const string Variable = "TJOBS_LONG_TESTS";

    public LongFactAttribute() =>
        Skip = string.IsNullOrEmpty(Environment.GetEnvironmentVariable(Variable)) ? $"It is long; {Variable}=1 runs it" : null;
}
