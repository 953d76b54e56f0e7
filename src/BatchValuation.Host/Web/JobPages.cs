using System.Text.Encodings.Web;
using BatchValuation.Jobs.Work;
using BatchValuation.Storage;
using BatchValuation.Storage.Runs;
using Hangfire.Common;
using Hangfire.Dashboard;

namespace BatchValuation.Host.Web;

/// <summary>A job's name and details in Hangfire's dashboard: its current state, and a link to its run.</summary>
internal sealed class JobPages(Database database)
{
    public string Name(Job job) =>
        State(job) is { } state ? $"{job.Args[1]}: {state.Text}" : $"Value the date of schedule {job.Args[0]}";

    public NonEscapedString Details(JobDetailsRendererDto page)
    {
        if (page.JobDetails.Job is not { } job || State(job) is not { } state)
            return new NonEscapedString("");
        var link = state.RunId is { } id ? $"""<a href="/runs/{id}">Open run {id}</a>""" : "";
        return new NonEscapedString($"<h3>Outcome</h3><p>{HtmlEncoder.Default.Encode(state.Text)}</p><p>{link}</p>");
    }

    private WorkState? State(Job job)
    {
        if (job.Args is not [long id, ..])
            return null;
        using var connection = database.Brief.Open();
        if (job.Method.Name == nameof(ValuationJobs.ValueChunk))
            return WorkState.OfChunk(connection, id);
        var latest = connection.LatestTry(id);
        var state = WorkState.OfRequest(connection, latest);
        return latest == id ? state : state with { Text = $"tried again, {state.Text}" };
    }
}
