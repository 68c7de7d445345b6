using Temporalio.Common;

namespace Temporal.Jobs.Workflows;

/// <summary>The custom search attributes. Saved searches rely on their names.</summary>
internal static class SearchKeys
{
    public static readonly SearchAttributeKey<string> Instance = SearchAttributeKey.CreateKeyword("AutoSysInstance");

    /// <summary>The top-level job and the jobs inside it.</summary>
    public static readonly SearchAttributeKey<IReadOnlyCollection<string>> Job =
        SearchAttributeKey.CreateKeywordList("AutoSysJob");
    public static readonly SearchAttributeKey<string> Box = SearchAttributeKey.CreateKeyword("AutoSysBox");
    public static readonly SearchAttributeKey<long> Run = SearchAttributeKey.CreateLong("AutoSysRun");
    public static readonly SearchAttributeKey<string> Status = SearchAttributeKey.CreateKeyword("AutoSysStatus");

    public static IReadOnlyList<SearchAttributeKey> All { get; } = [Instance, Job, Box, Run, Status];
}
