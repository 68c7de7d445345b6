namespace Temporal.Jobs.Store.Connecting;

/// <summary>Finds the parameters that <c>service=NAME</c> stands for, in the files where libpq looks.</summary>
internal static class ServiceFile
{
    public static Dictionary<string, string> Read(string service)
    {
        string[] files =
        [
            Environment.GetEnvironmentVariable("PGSERVICEFILE")
                ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".pg_service.conf"),
            Path.Combine(Environment.GetEnvironmentVariable("PGSYSCONFDIR") ?? "/etc/postgresql-common", "pg_service.conf"),
        ];
        return files.Where(File.Exists).Select(file => Section(file, service)).FirstOrDefault(found => found is not null)
            ?? throw ConnectionText.Mistake($"its service is in neither {files[0]} nor {files[1]}");
    }

    private static Dictionary<string, string>? Section(string file, string service)
    {
        Dictionary<string, string>? parameters = null;
        foreach (var (index, line) in File.ReadLines(file).Select(line => line.Trim()).Index())
        {
            if (parameters is null)
            {
                if (line == $"[{service}]") parameters = [];
                continue;
            }

            if (line is ['[', ..]) break;
            if (line is "" or ['#', ..]) continue;
            if (line.Split('=', 2) is not [var name and not "service", var value] || !LibpqParameters.IsKnown(name))
                throw ConnectionText.Mistake($"{file}:{index + 1} is no known keyword=value");
            if (value.Length > 0) parameters.TryAdd(name, value);
        }
        return parameters;
    }
}
