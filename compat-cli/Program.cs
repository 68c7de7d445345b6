using System.CommandLine;

return new RootCommand("AutoSys, on Temporal.").Parse(args).Invoke();
