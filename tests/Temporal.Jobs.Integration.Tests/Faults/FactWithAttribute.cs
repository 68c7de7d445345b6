using Temporal.Jobs.Integration.Tests.Faults.Harness;

namespace Temporal.Jobs.Integration.Tests.Faults;

/// <summary>A test that is skipped unless a variable is set.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class FactWithAttribute : FactAttribute
{
    public FactWithAttribute(string variable, string reason) =>
        Skip = FaultSettings.Text(variable) is null ? $"{reason}; set {variable}" : null;
}
