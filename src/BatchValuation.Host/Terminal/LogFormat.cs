namespace BatchValuation.Host.Terminal;

internal enum LogFormat
{
    Text,
    Json,
}
