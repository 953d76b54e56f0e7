using System.CommandLine;
using System.CommandLine.Parsing;
using BatchValuation.Analytics;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage;
using BatchValuation.Storage.Server;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Host.Commands;

/// <summary>
/// A command with the options that all share. It turns what goes wrong into one message and an exit code.
/// </summary>
internal abstract class BatchCommand : Command
{
    private readonly Option<string?> _db = new("--db")
    {
        Description =
            "An Npgsql connection string or a postgres:// address. Also ConnectionStrings__Valuation. "
            + "Without it, a private server runs.",
    };
    private readonly Option<string?> _dataDir = new("--data-dir")
    {
        Description = $"Where the private server keeps its data [default: {PrivateServer.DefaultFolder}]",
    };
    private readonly Option<string?> _config = new("--config")
    {
        Description = "A settings file, laid over the defaults",
    };
    private readonly Option<bool> _demo = new("--demo") { Description = "Use the demo's database and settings" };

    protected BatchCommand(string name, string description)
        : base(name, description)
    {
        foreach (var option in new Option[] { _db, _dataDir, _config, _demo })
            Add(option);
        SetAction(parsed => (int)ExecuteAndReportErrors(parsed));
    }

    /// <summary>Whether the command runs until it is stopped. A service logs more by default.</summary>
    protected virtual bool IsService => false;

    protected virtual bool AlwaysDemo => false;

    protected abstract ExitCode Execute(ParseResult parsed, Session session);

    /// <summary>Adds an option before the shared ones, so that help lists it first.</summary>
    protected Option<T> Option<T>(string name, string description, Func<ArgumentResult, T?>? parser = null)
    {
        var option = new Option<T>(name) { Description = description, CustomParser = parser };
        Options.Insert(Options.IndexOf(_db), option);
        return option;
    }

    protected Option<DateOnly?> DateOption(string name, string description, bool required = false)
    {
        var option = Option<DateOnly?>(name, description, result => ParseDate(result, name));
        (option.Required, option.HelpName) = (required, "YYYY-MM-DD");
        return option;
    }

    protected Option<T?> ChoiceOption<T>(string name, string description)
        where T : struct, Enum
    {
        var option = Option<T?>(name, description, result =>
            EnumNames.Find<T>(result.Tokens[0].Value)
            ?? Refuse<T>(result, $"{name}: {EnumNames.NotOneOf(result.Tokens[0].Value, EnumNames.All<T>())}.")
        );
        option.HelpName = string.Join('|', EnumNames.All<T>());
        return option;
    }

    protected Option<int> CountOption(string name, string description, int defaultValue, int highest = int.MaxValue)
    {
        var option = Option(name, description, result =>
            int.TryParse(result.Tokens[0].Value, out var count) && count >= 0 && count <= highest
                ? count
                : Refuse<int>(result, $"{name}: '{result.Tokens[0].Value}' is not a whole number from 0 to {highest}.")
                    ?? 0
        );
        option.DefaultValueFactory = _ => defaultValue;
        return option;
    }

    protected Option<string?> LabelOption(string description) => Option<string?>("--label", description, result =>
        {
            if (result.Tokens[0].Value.Trim().Length is 0 or > 100)
                result.AddError("--label must have from 1 to 100 characters.");
            return result.Tokens[0].Value.Trim();
        });

    protected static DateOnly? ParseDate(ArgumentResult result, string name) =>
        DateName.Parse(result.Tokens[0].Value)
        ?? Refuse<DateOnly>(result, $"{name}: '{result.Tokens[0].Value}' is not {DateName.Expected}.");

    protected Argument<RunName> RunArgument(string name)
    {
        var argument = Argument<RunName>(name, RunName.Description);
        argument.CustomParser = RunName.Parse;
        return argument;
    }

    protected Argument<T> Argument<T>(string name, string description)
    {
        var argument = new Argument<T>(name) { Description = description };
        Add(argument);
        return argument;
    }

    private static T? Refuse<T>(ArgumentResult result, string message)
        where T : struct
    {
        result.AddError(message);
        return null;
    }

    private ExitCode ExecuteAndReportErrors(ParseResult parsed)
    {
        try
        {
            var options = new SharedOptions(
                parsed.GetValue(_db),
                parsed.GetValue(_dataDir),
                parsed.GetValue(_config),
                AlwaysDemo || parsed.GetValue(_demo)
            );
            using var session = new Session(options, IsService, (Invocation)parsed.InvocationConfiguration);
            return Execute(parsed, session);
        }
        catch (RefusedException e)
        {
            Output.Note(Secrets.Hide(e.Summary));
            foreach (var fault in e.Faults)
                Output.Note($"  {Secrets.Hide(fault)}");
            return ExitCode.Refused;
        }
        catch (Exception e)
            when (e
                    is StorageException
                        or NpgsqlException
                        or IOException
                        or UnauthorizedAccessException
                        or OperationCanceledException
            )
        {
            Output.Note(
                e switch
                {
                    PostgresException refusal => $"The database answered: {refusal.MessageText}",
                    NpgsqlException => $"The connection to the database was lost: {e.GetBaseException().Message}",
                    OperationCanceledException =>
                        "Stopped. The work stays queued: any worker takes it up, and so does the same command.",
                    _ => e.Message,
                }
            );
            return ExitCode.Failed;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            Output.Note(Secrets.Hide($"The command failed: {Failure.Of(e).Message}"));
            if (Environment.GetEnvironmentVariable("BATCHVAL_TRACE") is { Length: > 0 })
                Console.Error.WriteLine(Secrets.Hide(e.ToString()));
            else
                Output.Note("For a bug report, run it again with BATCHVAL_TRACE=1 in the environment.");
            return ExitCode.Failed;
        }
    }
}
