using BatchValuation.Files.Writing;
using Spectre.Console;

namespace BatchValuation.Host.Terminal;

/// <summary>Text for people. Text from inputs is never interpreted as markup or as terminal control codes.</summary>
internal static class Output
{
    public static void Line(string text = "") => Console.Out.WriteLine(Printable(text));

    /// <summary>Progress and remarks, on standard error.</summary>
    public static void Note(string text) => Console.Error.WriteLine(Printable(text));

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    public static string Money(double? amount) => amount?.ToString("N2") ?? "";

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <param name="headings">One that starts with &gt; is aligned to the right.</param>
    public static void Table(IEnumerable<string> headings, IEnumerable<object?[]> rows)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var heading in headings)
        {
            table.AddColumn(
                new TableColumn(new Text(heading.TrimStart('>')))
                {
                    Alignment = heading.StartsWith('>') ? Justify.Right : Justify.Left,
                }
            );
        }
        foreach (var row in rows)
            table.AddRow(row.Select(cell => new Text(Printable(TableWriter.Text(cell)))));

        var writer = new StringWriter();
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings { Ansi = AnsiSupport.No, Out = new AnsiConsoleOutput(writer) }
        );
        console.Profile.Width = Console.IsOutputRedirected ? 400 : Math.Max(Console.WindowWidth, 80);
        console.Write(table);
        foreach (var line in writer.ToString().Split('\n').Where(line => !string.IsNullOrWhiteSpace(line)))
            Console.Out.WriteLine(line.TrimEnd());
    }
}
