using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Definitions;

/// <summary>Spells a job's attributes as the exports of AutoSys 11.3 and later do. Their meaning stays the same.</summary>
internal static class LaterExportForm
{
    /// <summary>These exports have two attributes on every job, even at their defaults.</summary>
    private static readonly AttributeValue[] AlwaysWritten = [new("date_conditions", "0"), new("alarm_if_fail", "1")];

    public static AttributeSet OfJob(AttributeSet job, bool conditionsInFull) => new(
    [
        .. OfOverride(job, conditionsInFull).Values.Concat(AlwaysWritten.Where(value => job[value.Name] is null))
            .OrderBy(value => JobAttributes.Table.RankOf(value.Name)),
    ]);

    public static AttributeSet OfOverride(AttributeSet changes, bool conditionsInFull) => new(
    [
        .. changes.Values.Select(value => JobAttributes.Table.Find(value.Name)?.Kind == ValueKinds.Condition
            ? value with { Value = Respelt(value.Value, conditionsInFull) }
            : value),
    ]);

    private static string Respelt(string condition, bool inFull)
    {
        if (condition.Length == 0 || Values.IsNull(condition)) return condition;
        var text = ConditionText.Format(ConditionReader.Read(condition), inFull);
        return text.Length <= JilLimits.ValueLength ? text : condition;
    }
}
