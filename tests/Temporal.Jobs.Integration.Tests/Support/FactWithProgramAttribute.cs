using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Integration.Tests.Support;

/// <summary>A test that is skipped on a machine without a program. <c>.ci/run</c> installs each such program.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class FactWithProgramAttribute : FactAttribute
{
    public FactWithProgramAttribute(string program) =>
        Skip = Programs.OnPath(program) is null ? $"It needs {program} on PATH" : null;
}
