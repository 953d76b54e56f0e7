namespace BatchValuation.Valuation.Settings;

/// <param name="AutoExercise">An option is exercised where that was best, unless an event says otherwise.</param>
/// <param name="UpcomingDays">How many calendar days ahead a run lists what is due.</param>
internal sealed record LifecycleSettings(bool AutoExercise, int UpcomingDays)
{
    public static LifecycleSettings Read(SettingsNode node) =>
        new(node["AutoExercise"].Flag() ?? false, node["UpcomingDays"].Integer(0, 366) ?? 31);
}
