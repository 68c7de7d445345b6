using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Jil;

/// <summary>
/// Turns each <c>blob_file</c> into a <c>blob_input</c> with that file's content. Only a process that runs with the rights of
/// whoever gave the JIL may call it: a scheduler or a console would hand out its own files.
/// </summary>
internal static class BlobFiles
{
    public const string Code = "unread-blob-file";

    /// <summary>A file that cannot be read gives a warning and stays a <c>blob_file</c>, which an instance refuses.</summary>
    public static JilDocument Read(JilDocument document)
    {
        if (!document.Statements.Any(NamesFile))
            return document;
        var problems = document.Problems.ToList();
        List<JilStatement> statements =
        [
            .. document.Statements.Select(statement =>
                NamesFile(statement) ? statement with { Pairs = [.. statement.Pairs.Select(Load)] } : statement),
        ];
        return new(statements, [.. problems.OrderBy(problem => (problem.Position.Line, problem.Position.Column))]);

        JilPair Load(JilPair pair)
        {
            try
            {
                return IsFile(pair) ? new(BlobText.Input, BlobText.ValueOf(ContentOf(PathOf(pair))), pair.Position) : pair;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                problems.Add(new(Severity.Warning, pair.Position, Code, $"{BlobText.File}: {error.Message}"));
                return pair;
            }
        }
    }

    public static bool NamesFile(JilStatement statement) => !statement.IsRefused && statement.Pairs.Any(IsFile);

    private static bool IsFile(JilPair pair) => pair is { Name: BlobText.File, Value: not "" };

    /// <summary>A relative path is looked for in the current folder, as AutoSys does, and then beside the JIL file.</summary>
    private static string PathOf(JilPair pair) =>
        new[] { pair.Value, Path.Combine(Path.GetDirectoryName(pair.Position.File) ?? "", pair.Value) }
            .FirstOrDefault(File.Exists) ?? throw new IOException($"there is no file {MessageText.Quote(pair.Value)}");

    private static byte[] ContentOf(string path)
    {
        // Pipes and devices have no length, and opening or reading one could wait for ever.
        var file = new FileInfo(path).ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? new FileInfo(path);
        return file.Length switch
        {
            0 => throw new IOException($"{MessageText.Quote(path)} is empty, or is not a plain file"),
            > BlobText.MaxBytes => throw new IOException($"{MessageText.Quote(path)} is larger than a blob's {BlobText.Limit}"),
            _ => File.ReadAllBytes(path),
        };
    }
}
