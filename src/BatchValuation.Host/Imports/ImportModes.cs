using BatchValuation.Files;
using BatchValuation.Storage.Imports;

namespace BatchValuation.Host.Imports;

internal static class ImportModes
{
    public static ImportMode Mode(this ImportOptions options, bool isDryRun = false) =>
        new(options.Settings)
        {
            Replace = options.Replace,
            Date = options.Date,
            IsDryRun = isDryRun,
        };
}
