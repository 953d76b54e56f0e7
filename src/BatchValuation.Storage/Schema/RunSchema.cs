using BatchValuation.Storage.Imports;
using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Settings;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BatchValuation.Storage.Schema;

/// <summary>Runs, and the requests and chunks that make them.</summary>
internal static class RunSchema
{
    private const string Name = "valuation";

    public static void Configure(ModelBuilder model)
    {
        var runs = model.Entity<Run>().ToTable("runs", Name);
        runs.HasIndex(r => new { r.Date, r.Id });
        runs.HasIndex(r => r.Date).IsUnique().HasFilter("official");
        runs.HasIndex(r => r.Status).HasFilter("status = 'running'");
        runs.HasOne<Run>().WithMany().HasForeignKey(r => r.PreviousRunId).OnDelete(DeleteBehavior.Restrict);
        runs.Property(r => r.Official).HasDefaultValue(false);
        runs.Property(r => r.CreatedAt).HasDefaultValueSql("now()");
        foreach (
            var count in new[]
            {
                nameof(Run.FailedTrades),
                nameof(Run.CarriedTrades),
                nameof(Run.Smiles),
                nameof(Run.FailedSmiles),
                nameof(Run.FailedCurves),
                nameof(Run.Warnings),
            }
        )
        {
            runs.Property<int>(count).HasDefaultValue(0);
        }

        var inputs = model.Entity<FreezePoint>().ToTable("run_inputs", Name);
        inputs.Property<long>("RunId").ValueGeneratedNever();
        OfRun(inputs).HasKey("RunId");
        foreach (var set in RunInputs.Sets)
            inputs.Property<long[]>(set.Column).IsRequired();

        model.Entity<HolidayList>().ToTable("holiday_lists", Name).HasKey(list => list.Digest);
        runs.Property(r => r.Revision).HasDefaultValue(1);
        model.Entity<RememberedCheck>().ToTable("exercise_checks", Name).HasKey(check => check.Key);
        OfRun(model.Entity<RunEngine>().ToTable("run_engines", Name))
            .HasKey(e => new
            {
                e.RunId,
                e.Index,
                e.Engine,
            });
        OfRun(Work(model.Entity<Chunk>().ToTable("chunks", Name))).HasIndex(c => new { c.RunId, c.Number }).IsUnique();
        model
            .Entity<SignOff>()
            .ToTable("sign_offs", Name)
            .HasOne<Run>()
            .WithMany()
            .HasForeignKey(s => s.RunId)
            .OnDelete(DeleteBehavior.Restrict);

        var requests = Work(model.Entity<Request>().ToTable("requests", Name));
        requests.HasOne<Run>().WithMany().HasForeignKey(r => r.RunId).OnDelete(DeleteBehavior.SetNull);
        requests.HasOne<Backfill>().WithMany().HasForeignKey(r => r.BackfillId);
        requests.HasIndex(r => r.AfterId);
        requests.HasIndex(r => new { r.Schedule, r.Id }).HasFilter("schedule IS NOT NULL");
        requests.HasIndex(r => r.NotifyAt).HasFilter("notify_at IS NOT NULL");

        requests.HasIndex(r => r.RepeatOf).HasFilter("repeat_of IS NOT NULL");
        requests.HasIndex(r => r.DataStamp).HasFilter("data_stamp IS NOT NULL");
        model.Entity<HostHeartbeat>().ToTable("hosts", Name).HasKey(host => host.SessionName);
        model.Entity<DropReceipt>().ToTable("dropped_files", Name).HasIndex(receipt => receipt.Fingerprint).IsUnique();
        model.Entity<SignInKey>().ToTable("sign_in_keys", Name);
        model.Entity<Backfill>().ToTable("backfills", Name);
        model.Entity<ScheduleMark>().ToTable("schedules", Name).HasKey(s => s.Name);
    }

    private static EntityTypeBuilder<T> OfRun<T>(EntityTypeBuilder<T> entity)
        where T : class
    {
        entity.HasOne(typeof(Run)).WithMany().HasForeignKey("RunId");
        return entity;
    }

    private static EntityTypeBuilder<T> Work<T>(EntityTypeBuilder<T> entity)
        where T : WorkItem
    {
        entity.HasIndex(w => w.ReadyAt).HasFilter("done_at IS NULL");
        return entity;
    }

    private sealed record HostHeartbeat(string SessionName, string Worker, DateTimeOffset SeenAt);

    private sealed record SignInKey(long Id, string Sealed);

    private sealed record RunEngine(long RunId, string Index, string Engine);

    private sealed record ScheduleMark(string Name, DateTimeOffset HandledUntil);
}
