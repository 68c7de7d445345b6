using System.CommandLine;
using System.Globalization;
using System.Net;
using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.Hosting.Metrics;

/// <summary>The <c>--metrics</c> option of the commands that run a worker.</summary>
internal sealed class MetricsOption : Option<IPEndPoint?>
{
    public MetricsOption()
        : base("--metrics")
    {
        HelpName = "[ADDRESS:]PORT";
        Description = "Serve /metrics, /healthz and /readyz there; a port alone is on 127.0.0.1.";
        Arity = ArgumentArity.ExactlyOne;
        CustomParser = given =>
        {
            var text = given.Tokens[0].Value;
            if (ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port > 0)
                return new(IPAddress.Loopback, port);
            if (IPEndPoint.TryParse(text, out var address) && address.Port > 0) return address;
            given.AddError($"--metrics takes a port, or an address and port such as 0.0.0.0:9464, not '{Printable.Line(text)}'");
            return null;
        };
    }
}
