using System.CommandLine;
using System.Security.Cryptography;
using System.Text.Json;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Settings;
using BatchValuation.Host.Terminal;
using BatchValuation.Valuation;

namespace BatchValuation.Host.Commands;

internal sealed class TokenCommand : BatchCommand
{
    private readonly Argument<string> _name;
    private readonly Option<Role?> _role;

    public TokenCommand()
        : base("token", "Makes an API token, and prints it once with the settings that admit it.")
    {
        _name = Argument<string>("name", "Who or what will use it; actions are recorded under this name");
        _role = ChoiceOption<Role>("--role", "[default: viewer]");
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var token = $"bv_{RandomNumberGenerator.GetHexString(64, lowercase: true)}";
        var entry = new
        {
            Role = (parsed.GetValue(_role) ?? Role.Viewer).Name(),
            Sha256 = Convert.ToHexStringLower(ApiToken.Hash(token)),
        };
        Output.Note("Give the first line to the program. Add the second to the settings, which keep only its hash.");
        Output.Line(token);
        Output.Line(
            JsonSerializer.Serialize(
                new
                {
                    Access = new
                    {
                        Tokens = new Dictionary<string, object> { [parsed.GetRequiredValue(_name)] = entry },
                    },
                }
            )
        );
        return ExitCode.Done;
    }
}
