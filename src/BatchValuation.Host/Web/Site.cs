using System.Text.Encodings.Web;
using System.Text.Unicode;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Settings;
using BatchValuation.Host.Web.Access;
using BatchValuation.Host.Web.Actions;
using BatchValuation.Host.Web.Api;
using BatchValuation.Host.Web.Http;
using BatchValuation.Host.Web.Views;
using BatchValuation.Jobs.Scheduling;
using BatchValuation.Storage;
using Hangfire;
using Hangfire.Dashboard;
using Microsoft.AspNetCore.Authentication;

namespace BatchValuation.Host.Web;

/// <summary>
/// The parts of <c>serve</c> that a worker lacks: the scheduler, the pages, the API and Hangfire's dashboard.
/// </summary>
internal static class Site
{
    public static void AddTo(IServiceCollection services, Session session, Func<bool> isReadingBacklog)
    {
        Nightly.AddTo(services, session.Jobs, isReadingBacklog);
        services
            .AddSingleton(session.Jobs.Queue.Storage)
            .AddHangfire(hangfire => hangfire.UseJobDetailsRenderer(0, new JobPages(session.Database).Details));
        services
            .AddSingleton<PageQueries>()
            .AddSingleton<Operations>()
            .AddSingleton<Uploads>()
            .AddSingleton(HtmlEncoder.Create(UnicodeRanges.All));
        services.AddRazorPages();
        ApiJson.AddTo(services);
    }

    public static void Map(WebApplication app, Session session)
    {
        app.UseStaticFiles();
        app.MapRazorPages();
        ApiRoutes.Map(app);
        app.MapGet("/templates/{name}", (string name) =>
                Templates.Open(name) is { } file
                    ? Results.File(file, "text/plain; charset=utf-8", name)
                    : Results.NotFound()
            )
            .ExcludeFromDescription();
        app.MapPost(AccessMiddleware.SignOutPath, async (HttpContext context) =>
            {
                if (session.Settings.Access.Provider is not null)
                    await context.SignOutAsync(SignIn.Cookie);
                await Problems
                    .Notice("Signed out", "You are signed out of BatchValuation, though perhaps not of your provider.")
                    .ExecuteAsync(context);
            })
            .ExcludeFromDescription();

        app.Use(
            async (context, next) =>
            {
                var (request, path) = (context.Request, context.Request.Path);
                await next(context);
                if (
                    path.StartsWithSegments("/hangfire")
                    && !AccessMiddleware.IsRead(request)
                    && context.Response.StatusCode < 400
                )
                {
                    var jobs = request.HasFormContentType ? request.Form["jobs[]"].ToString() : "";
                    session.Database.Use(connection =>
                        connection.RecordAction(context.User.Identity!.Name!, "hangfire", $"{path} {jobs}".Trim())
                    );
                }
            }
        );

        // The access middleware has already admitted the request.
        app.MapHangfireDashboard(
            "/hangfire",
            new DashboardOptions
            {
                Authorization = [],
                IsReadOnlyFunc = dashboard => !dashboard.GetHttpContext().User.IsOperator(),
                DashboardTitle = "BatchValuation jobs",
                DisplayStorageConnectionString = false,
                AppPath = "/",
                DisplayNameFunc = (_, job) => new JobPages(session.Database).Name(job),
            },
            session.Jobs.Queue.Storage
        );
    }
}
