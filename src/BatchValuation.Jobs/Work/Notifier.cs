using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using BatchValuation.Storage.Runs;

namespace BatchValuation.Jobs.Work;

/// <summary>
/// Tells the webhook of failed, partly failed and late runs. A pending notice stays in the database until the webhook
/// accepts it.
/// </summary>
internal sealed class Notifier(JobSystem system)
{
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(30);
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };
    private static readonly Lazy<HttpClient> Client = new(() =>
        new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = Retry })
        {
            Timeout = TimeSpan.FromSeconds(10),
        }
    );

    public void Deliver()
    {
        if (system.Settings.Webhook is not { } url)
            return;
        while (
            system.Database.Brief.Use(connection => connection.LeaseNotifications(system.Clock.GetUtcNow(), Retry))
                is [var request]
        )
        {
            var run = request.RunId is { } id ? system.Database.Brief.Use(connection => connection.FindRun(id)) : null;
            var isOver = request.DoneAt is not null && run?.Status != RunStatus.Running;
            if (Notice(request, run, isOver) is { } notice && !Post(url, notice))
                return;
            system.Database.Brief.Use(connection =>
                connection.MarkNotified(request.Id, isOver ? null : system.Clock.GetUtcNow())
            );
        }
    }

    /// <summary>
    /// Reports a firing whose request could not be stored. Returns false if the webhook did not accept the notice.
    /// </summary>
    public bool ReportMissedFiring(string schedule, DateOnly date, string cause) =>
        system.Settings.Webhook is not { } url
        || Post(url, new WebhookNotice("late", date, null, schedule, $"The valuation of {date:O} is late: {cause}"));

    private WebhookNotice? Notice(Request request, Run? run, bool isOver)
    {
        // A repeated request for a run that was already there has nothing new to say.
        if (request.Status == RequestStatus.UpToDate)
            return null;
        var (kind, text) = run?.Status switch
        {
            RunStatus.Failed => ("failed", $"failed: {run.Message}"),
            RunStatus.Partial => (
                "partial",
                $"finished, but {run.FailedTrades} trades, {run.FailedSmiles} smiles and {run.FailedCurves} curves "
                    + "failed"
            ),
            _ when request.LateAt <= (isOver ? run?.FinishedAt ?? request.DoneAt : system.Clock.GetUtcNow()) => (
                "late",
                isOver ? "finished late" : $"is late: {request.Message ?? "it is still running"}"
            ),
            _ => default,
        };
        return kind is null
            ? null
            : new WebhookNotice(
                kind,
                request.Date,
                run?.Id,
                request.Schedule,
                $"The valuation of {request.Date:O} {text}"
            );
    }

    private bool Post(Uri url, WebhookNotice notice)
    {
        string cause;
        try
        {
            var body = new StringContent(
                JsonSerializer.Serialize(notice, Json),
                new MediaTypeHeaderValue("application/json")
            );
            using var message = new HttpRequestMessage(HttpMethod.Post, url) { Content = body };
            if (url.UserInfo.Length > 0)
            {
                var credentials = Uri.UnescapeDataString(
                    url.UserInfo.Contains(':') ? url.UserInfo : $"{url.UserInfo}:"
                );
                message.Headers.Authorization = new(
                    "Basic",
                    Convert.ToBase64String(Encoding.UTF8.GetBytes(credentials))
                );
            }

            using var response = Client.Value.Send(message);
            if (response.IsSuccessStatusCode)
                return true;
            cause = $"it answered {(int)response.StatusCode}";
        }
        catch (Exception e) when (e is HttpRequestException or TaskCanceledException)
        {
            // The exception's own message would show the address.
            cause = (e as HttpRequestException)?.HttpRequestError.ToString() ?? "no answer in time";
        }

        system.Logger.WebhookFailed(notice.Date, cause);
        return false;
    }

    private sealed record WebhookNotice(string Event, DateOnly Date, long? RunId, string? Schedule, string Text);
}
